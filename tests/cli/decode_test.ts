import { join } from "@std/path";
import { expect, toVcd } from "gridbench";
import { decodeFile } from "../../cli/decode/decode_file.ts";
import { checkFlags } from "../../cli/decode/options.ts";
import { formatDecoding } from "../../cli/print/decode_report.ts";
import {
  binary,
  i2cRows,
  spiRows,
  traceFrom,
  uartFrame,
  ws2812Row,
} from "../hw/signals/decoders/buses.ts";
import { cli, scratchFolder } from "../support/cli.ts";

const BYTES = [...new TextEncoder().encode("ok \x1b[2J Uno")];
const TX = "1".repeat(20) + BYTES.map((byte) => uartFrame(byte)).join("") + uartFrame(0x21, "0111");
const { SCK, MOSI, CS } = spiRows(3, [[binary(0x9f01, 16), binary(0, 16)]]);
const cwd = scratchFolder({
  "uart.vcd": toVcd(traceFrom({ TX, RX: "1".repeat(TX.length) }, 1e-4, 1e6)),
  "spi.vcd": toVcd(traceFrom({ D0: CS, D1: MOSI, D2: SCK }, 1e-6, 1e6)),
  "i2c.vcd": toVcd(traceFrom(i2cRows(`S${binary(0x90)}0${binary(7)}0P S${binary(0x41)}1P`), 25e-7)),
  "leds.vcd": toVcd(traceFrom({ DIN: ws2812Row(binary(0x112233, 24)) }, 50e-9)),
});
const decode = (...args) => cli(["decode", "uart.vcd", "--protocol", "UART", ...args], { cwd });

async function printed(file, options) {
  const { decodings } = await decodeFile(join(cwd, file), options, {});
  return formatDecoding(decodings[0], false);
}

Deno.test("a UART's rate, bytes and errors are in the document and the rows", async () => {
  const { code, stdout } = await decode("--json", "--csv", "rows.csv", "--max-errors", "0");
  expect(code).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    baud: 10_000,
    bytes: [...BYTES, 0x21],
    errors: [{ kind: "framing", start: 0.013 }],
    passed: false,
  });
  const rows = Deno.readTextFileSync(join(cwd, "rows.csv")).trim().split("\n");
  expect(rows.slice(-2))
    .toEqual(["gridbench.TX,0.013,0.014,data,33,", "gridbench.TX,0.013,0.014,framing,,"]);
});

Deno.test("a device's bytes stay text on the terminal, and a dead line passes no limit", async () => {
  const { code, stdout } = await decode(
    "--channel",
    "TX",
    "RX",
    "--baud",
    "10k",
    "--max-errors",
    "1",
  );
  expect(stdout).toMatch(/2 ms {2}6f 6b 20 1b 5b .* ok \.\[2J Uno!\n/);
  expect(stdout).toContain("1 kB/s, of 1 kB/s with no gaps");
  expect([code, stdout.trim().split("\n").at(-1)]).toEqual([1, "FAIL a line carried no data"]);
});

Deno.test("each bus is printed with its lines, by role or in order", async () => {
  for (const channel of [["cs=D0", "D2", "D1"], ["select=D0", "mosi=D1", "SCK=D2"]]) {
    const text = await printed("spi.vcd", { protocol: "spi", channel });
    expect(text).toContain("clock gridbench.D2, mosi gridbench.D1, select gridbench.D0");
    expect(text).toMatch(/mode +3, found from the edges[^]*MOSI 9f 01/);
  }
  expect(await printed("i2c.vcd", { protocol: "i2c" }))
    .toMatch(/100 kHz[^]*0x48 write 07\n.*0x20 read +no answer/);
  expect(await printed("leds.vcd", { protocol: "ws2812" })).toContain("#221133");
});

Deno.test("a flag or a channel that would have no effect is refused", async () => {
  expect(() => checkFlags({ protocol: "i2c", lsbFirst: true })).toThrow("It goes with spi");
  const i2c = (...channel) => printed("spi.vcd", { protocol: "i2c", channel });
  await expect(i2c("D0", "D1", "D2")).rejects.toThrow("the bus has clock, data");
  await expect(i2c("D0", "d0")).rejects.toThrow("twice");
  await expect(i2c()).rejects.toThrow("--channel clock=D0 data=D1");
});
