import { expect, readCapture } from "gridbench";
import { renderSnapshot } from "../../runner/snapshots/render.ts";
import { compileElf, firmwareTest } from "../hw/emulator/on_bench.ts";
import { avrGcc } from "../hw/emulator/rig.ts";
import { cli, scratchFolder } from "../support/cli.ts";
import { testWith } from "../support/tools.ts";

/** A byte on the serial port starts 1 kHz on pin 9, unless it is "x". */
const PROGRAM = `int main(void) {
  ICR1 = 9; UCSR0B = _BV(RXEN0); print("ready\\r\\n\\xff\\n");
  loop_until_bit_is_set(UCSR0A, RXC0);
  if (UDR0 == 'x') asm volatile(".word 1");
  DDRB = 2; OCR1A = 7999; TCCR1A = _BV(COM1A0); TCCR1B = _BV(WGM12) | 1;
  for (;;);
}`;

firmwareTest("a transcript and edges are snapshots", PROGRAM, async (uno) => {
  await uno.sleep("5ms");
  await uno.serial.send("go\n");
  const trace = await uno.trace(9, "1.5ms");
  expect(renderSnapshot(uno.serial)).toBe("< ready\n< \\xff\n> go");
  expect(renderSnapshot(uno.serial, { times: true })).toContain("5.000 ms  > go");
  expect(renderSnapshot(trace).split(/\n */))
    .toEqual(["pin 9 starts low", "0.0000 µs  pin 9 high", "500.0000 µs  pin 9 low"]);
});

Deno.test("plain data is a snapshot, whatever the order of its keys", () => {
  const data = { z: [1, NaN, null], "a b": Uint8Array.of(1, 255), m: new Map([["k", 2n]]) };
  expect(renderSnapshot(data)).toBe(
    '{ "a b": bytes(01 ff), m: Map ["k" => 2], z: [1, NaN, null] }',
  );
  expect(() => renderSnapshot(Promise.resolve(1))).toThrow("await may be missing");
  expect(() => renderSnapshot(undefined)).toThrow("Cannot take a snapshot of undefined");
  data.z.push(data);
  expect(() => renderSnapshot(data)).toThrow("contains itself");
});

testWith(
  avrGcc,
  "a crash fails a scenario, which keeps its serial lines and its pins",
  async () => {
    const cwd = scratchFolder({
      "a.ts": `import { scenario } from "gridbench";
    scenario("boom", async (bench) => {
      const uno = await bench.firmware(${JSON.stringify(await compileElf(PROGRAM))});
      await uno.pin(2).drive([[true, "2ms"], [false, "3ms"]]);
      await uno.serial.send("x");
      await bench.sleep("1s");
    });`,
    });
    const { code, stdout } = await cli(["run", "a.ts", "--report-file", "r.json"], { cwd });
    expect(code).toBe(1);
    expect(stdout).toMatch(/invalid opcode 0x0001 at 0x\w+ in main[^]*a\.ts:6[^]*ms {2}< ready/);
    const [{ serial, vcd, crash }] =
      JSON.parse(Deno.readTextFileSync(`${cwd}/r.json`)).scenarios[0].failure.firmware;
    expect([serial.at(-1), crash.cause])
      .toEqual([{ time: 0.005, from: "script", text: "x" }, "invalid opcode"]);
    const trace = await readCapture(`${cwd}/.gridbench/recordings/${vcd}`, { channel: "pin_2" });
    expect(trace.channels[0].edges).toEqual([0.002]);
  },
);

testWith(avrGcc, "pwm --listen measures any firmware, and its absence is explained", async () => {
  const device = `uno:${await compileElf(PROGRAM)}`;
  const [heard, plain] = await Promise.all([
    cli(["pwm", device, "--listen", "--pin", "9", "--send", "g", "--json"]),
    cli(["pwm", device, "--pin", "9"]),
  ]);
  expect(JSON.parse(heard.stdout).channels).toMatchObject([{ frequency: 1000, duty: 0.5 }]);
  for (const text of [heard.stdout, plain.stderr]) expect(text).toContain("ICR1 was written");
  expect([plain.code, plain.stderr]).toEqual([3, expect.stringContaining("--listen")]);
});
