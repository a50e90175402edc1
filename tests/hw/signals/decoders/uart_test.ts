import * as fc from "fast-check";
import { decodeUart, expect } from "gridbench";
import { testWith, tool } from "../../../support/tools.ts";
import { ALL_BYTES, bySigrok, hex, traceFrom, uartFrame } from "./buses.ts";

const IDLE = "1".repeat(12);
const line = (bits, baud = 9600, rate = 1e9) =>
  traceFrom({ TX: IDLE + bits + IDLE }, 1 / baud, rate);
const frames = (bytes, tail = "1") => bytes.map((byte) => uartFrame(byte, tail)).join("");
const even = (byte) => `${byte.toString(2).replaceAll("0", "").length % 2}`;
const TEXT = [...new TextEncoder().encode("The quick brown fox, 0123456789\r\n")];

Deno.test("the baud rate is found at any rate, from 4 samples a bit up", () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 300, max: 3e6 }),
      fc.integer({ min: 400, max: 1200 }),
      fc.array(fc.tuple(fc.nat(255), fc.nat(3)), { minLength: 12, maxLength: 40 }),
      (baud, hundredths, random) => {
        const sent = [...random, ...TEXT.slice(0, 8).map((byte) => [byte, 0])];
        const bits = sent.map(([byte, rest]) => uartFrame(byte, "1".repeat(1 + rest))).join("");
        const read = decodeUart(line(bits, baud, baud * hundredths / 100));
        expect(read.bytes).toEqual(sent.map(([byte]) => byte));
        expect(Math.abs(read.measuredBaud / baud - 1)).toBeLessThan(0.02);
        expect(read.errors).toEqual([]);
      },
    ),
    { seed: 16, numRuns: 150 },
  );
});

Deno.test("a sender near a usual rate gets that rate, beside the measured one", () => {
  const uno = decodeUart(line(frames(TEXT), 16e6 / 8 / 17));
  expect(uno).toMatchObject({ baud: 115_200, baudFrom: "edges", bytes: TEXT, notes: [] });
  expect(uno.measuredBaud / 117_647).toBeCloseTo(1, 4);
  expect(decodeUart(line(frames(TEXT), 43_210)).baud).toBe(43_210);
});

Deno.test("data without a lone bit is read, and a rate that cannot be told is said to be", () => {
  const wide = [0x00, 0xf0, 0x00, 0xf8, 0x80, 0xe0];
  expect(decodeUart(line(frames(wide, "11111")))).toMatchObject({ baud: 9600, bytes: wide });
  expect(decodeUart(line(frames([0xff], IDLE))).notes[0]).toMatch(/fit 19,200 .* as well/);
});

Deno.test("framing errors, parity errors, breaks and glitches are told apart, with their times", () => {
  const good = TEXT.map((byte) => uartFrame(byte, `${even(byte)}1`)).join("");
  const bits = uartFrame(0x41, "11") + uartFrame(0x41, "001") + "0".repeat(30) + "1" + good;
  const trace = line(bits, 1000);
  trace.channels[0].edges.unshift(0.002, 0.0021);
  const { baud, bytes, errors } = decodeUart(trace, { framing: "8e1" });
  expect([baud, bytes]).toEqual([1000, [0x41, 0x41, ...TEXT]]);
  expect(errors.map(({ kind, start }) => [kind, start]))
    .toEqual([["glitch", 0.002], ["parity", 0.012], ["framing", 0.023], ["break", 0.035]]);
});

Deno.test("every framing is read, and an inverted line too", () => {
  const odd = (byte) => `${1 - +even(byte)}`;
  for (
    const [framing, width, tail] of [
      ["7E1", 7, (byte) => `${even(byte)}1`],
      ["8O2", 8, (byte) => `${odd(byte)}11`],
      ["8M1", 8, () => "11"],
      ["8S1", 8, () => "01"],
      ["9N1", 9, () => "1"],
      ["5N1", 5, () => "1"],
    ]
  ) {
    const bytes = ALL_BYTES.map((byte) => byte * 3 % 2 ** width);
    const trace = line(bytes.map((byte) => uartFrame(byte, tail(byte), width)).join(""));
    expect(decodeUart(trace, { framing })).toMatchObject({ baud: 9600, bytes, errors: [] });
    trace.channels[0].initial = false;
    expect(decodeUart(trace, { framing, inverted: true })).toMatchObject({ bytes, errors: [] });
  }
});

Deno.test("a wrong rate, framing or polarity gets a note that names the right one", () => {
  expect(decodeUart(line(frames(TEXT)), { baud: "19.2k" }))
    .toMatchObject({ measuredBaud: null, notes: ["The edges fit 9,600 baud."] });
  const withParity = line(TEXT.map((byte) => uartFrame(byte, `${even(byte)}1`)).join(""));
  expect(decodeUart(withParity).notes.join()).toContain("--framing 8E1");
  const flipped = line(frames(TEXT, "111"));
  flipped.channels[0].initial = false;
  expect(decodeUart(flipped, { baud: 9600 }).notes.join()).toContain("With --inverted");
  expect(decodeUart(line(frames(TEXT), 9600, 24_000), { baud: 9600 }).notes.join())
    .toContain("A bit lasts 2.5 samples");
});

Deno.test("a recording that begins or ends inside a frame leaves that frame out", () => {
  const trace = traceFrom({ TX: frames(TEXT).slice(2, -4) }, 1 / 9600);
  const { bytes, errors, notes } = decodeUart(trace);
  expect([bytes, errors]).toEqual([TEXT.slice(1, -1), []]);
  expect(notes.join()).toContain("begins inside a frame");
});

Deno.test("a link that rests as long as it sends is half idle", () => {
  const bits = frames(TEXT.slice(0, 10)) + "1".repeat(200) + frames(TEXT.slice(10, 20));
  const { traffic, items } = decodeUart(line(bits, 1000));
  expect(traffic.bytes).toBe(20);
  expect(traffic.bytesPerSecond).toBeCloseTo(50, 6);
  expect(traffic.capacity).toBeCloseTo(100, 6);
  expect(traffic.idle).toBeCloseTo(0.5, 6);
  expect(traffic.longestGap).toEqual({ start: items[9].end, end: 0.312 });
});

Deno.test("what is no UART, or no clear choice, is refused", () => {
  let time = 0;
  const edges = Array.from({ length: 400 }, (_, n) => time += 1e-5 * (1 + n * n * 0.618034 % 7));
  const noise = { ...line(""), end: time, channels: [{ name: "A", initial: true, edges }] };
  expect(() => decodeUart(noise)).toThrow("Cannot find the baud rate of A: no rate");
  expect(() => decodeUart(line(""))).toThrow("it has no pulse");
  expect(() => decodeUart(traceFrom({ A: "101", B: "101" }, 1))).toThrow("among A, B");
  expect(() => decodeUart(line(""), { channel: "RX" })).toThrow("The channels are TX");
  expect(() => decodeUart(line(""), { framing: "8X1" })).toThrow("like 8N1");
  expect(() => decodeUart(Promise.resolve(line("")))).toThrow("with await");
});

testWith(tool("sigrok-cli"), "sigrok reads the same bytes and parity errors", async () => {
  const bits = ALL_BYTES.map((byte, n) => uartFrame(byte, `${n % 50 ? even(byte) : 1}1`)).join("");
  const trace = line(bits, 192_000, 1e6), ours = decodeUart(trace, { framing: "8E1" });
  const decoder = "uart:rx=TX:baudrate=192000:parity=even";
  const theirs = await bySigrok(trace, decoder, "uart=rx-data:rx-parity-err");
  expect(ours.errors.length).toBeGreaterThan(0);
  expect(theirs).toEqual(
    ours.items.flatMap(({ value, start }) =>
      ours.errors.some((error) => error.start === start) ? [hex(value), "Parity error"] : hex(value)
    ),
  );
});
