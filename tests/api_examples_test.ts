// Runs each `@example` in the comments of the public code. `deno task check` checks their types.
import { join } from "@std/path";
import { expect, toVcd } from "gridbench";
import {
  binary,
  i2cRows,
  spiRows,
  traceFrom,
  uartFrame,
  ws2812Row,
} from "./hw/signals/decoders/buses.ts";
import { cli, scratchFolder } from "./support/cli.ts";
import { ROOT } from "./support/tools.ts";

const PLACES = ["base", "core", "browser", "hw", "terminal", "runner"];
const MAIN_CALLS = `scenario createGame extendRules defineComponent board firmware measure findPath
  fieldOfView generateCave loadMap benchmarkLink analyseCapture decodeUart decodeSpi decodeI2c
  decodeWs2812 findBug`.split(/\s+/);

const EXAMPLE = /@example\n *\* ```ts\n([^]*?)^ *\* ```\n[^]*?\*\/\n[^(<=]*?(\w+) ?[(<=]/gm;

const sources = PLACES.flatMap(filesIn).map((path) => Deno.readTextFileSync(join(ROOT, path)));
const examples = sources.flatMap((text) => [...text.matchAll(EXAMPLE)])
  .map(([, code, call], index) => ({
    call,
    file: `${call}_${index}.ts`,
    source: code.replace(/^ *\* ?/gm, ""),
  }));

function filesIn(folder: string): string[] {
  return [...Deno.readDirSync(join(ROOT, folder))].flatMap(({ name, isDirectory }) =>
    isDirectory ? filesIn(join(folder, name)) : name.endsWith(".ts") ? [join(folder, name)] : []
  );
}

const vcd = (rows: Record<string, string>, step: number) => toVcd(traceFrom(rows, step));
const greeting = [..."ready\r\n"].map((letter) => uartFrame(letter.charCodeAt(0))).join("");

/** The files that the examples read. */
const FILES = {
  // sbi DDRB,5; loop: sbi PINB,5; wait: sbiw r24,1; brne wait; rjmp loop
  "blink.hex": ":0A000000259A1D9A0197F1F7FCCF35\n:00000001FF\n",
  "fan.vcd": vcd({ fan: "0111".repeat(20) }, 10e-6),
  "boot.vcd": vcd({ TX: "1".repeat(20) + greeting + "1".repeat(20) }, 1 / 9600),
  "sensor.vcd": vcd(i2cRows(`S${binary(0x48, 7)}00${binary(0x01)}0P`), 2.5e-6),
  "flash.vcd": vcd(spiRows(0, [[binary(0x9f00, 16), binary(0x00ef, 16)]]), 1e-6),
  // The LEDs take green, red and blue.
  "strip.vcd": vcd({ DIN: ws2812Row(binary(0x00ff00, 24) + binary(0x0000ff, 24)) }, 50e-9),
};

// An example that declares no scenario runs as it is imported.
const cwd = scratchFolder({
  ...FILES,
  ...Object.fromEntries(examples.map(({ file, source }) => [file, source])),
  "all.ts": examples.map(({ file }) => `import "./${file}";\n`).join(""),
});

Deno.test("the main calls have an example, and none is passed over", () => {
  expect(MAIN_CALLS.filter((name) => !examples.some(({ call }) => call === name))).toEqual([]);
  expect(examples).toHaveLength(sources.join("").split("* @example").length - 1);
});

Deno.test("the examples in the API's comments pass", async () => {
  const { code, stdout, stderr } = await cli(["run", "all.ts"], { cwd });
  expect(code, stdout + stderr).toBe(0);
});
