import * as fc from "fast-check";
import { expect } from "gridbench";
import { MessageParser } from "../../../hw/firmata/protocol.ts";
import { LONGEST_BURST, PatternChecker } from "../../../hw/link_bench/checker.ts";
import { credits, ReportDecoder } from "../../../hw/link_bench/link_test_protocol.ts";
import { PATTERN_PERIOD, patternAt } from "../../../hw/link_bench/pattern.ts";

const SEEDED = { seed: 5, numRuns: 150 };

function pattern(length: number, dataBits = 8) {
  return Array.from({ length }, (_, at) => patternAt(at, 1, dataBits)[0]);
}
const LONG = pattern(140_000);

function check(received: number[], sent: number, { chunk = 4096, dataBits = 8 } = {}) {
  const checker = new PatternChecker(dataBits), bytes = Uint8Array.from(received);
  for (let at = 0; at < bytes.length; at += chunk) checker.push(bytes.subarray(at, at + chunk));
  checker.finish(sent);
  const { good, lost, corrupted, extra } = checker;
  // Whatever happened, every byte is counted once on each side.
  expect([good + corrupted + lost, good + corrupted + extra]).toEqual([sent, received.length]);
  return { lost, corrupted, extra };
}

Deno.test("the pattern has every byte value, and no pair twice in a period", () => {
  expect(new Set(LONG.slice(0, 4096)).size).toBe(256);
  const pairs = LONG.slice(0, PATTERN_PERIOD).map((byte, at) => byte * 256 + LONG[at + 1]);
  expect(new Set(pairs).size).toBe(256 * 256 - 1);
});

Deno.test("an Uno's Firmata finds no sysex and no pin mode in the pattern", () => {
  const messages = [...new MessageParser().push(Uint8Array.from(LONG))];
  expect(messages.length).toBeGreaterThan(1000);
  expect(messages.filter(({ id }) => id < 0x80)).toEqual([]);
  const setsMode = ({ id, data: [pin, mode] }) => id === 0xf4 && pin < 20 && mode > 0 && mode < 16;
  expect(messages.filter(setsMode)).toEqual([]);
});

Deno.test("a clean stream has no faults, in chunks of any size and past a period", () => {
  for (const chunk of [1, 63, 4095, 65_535, 140_000]) {
    expect(check(LONG, LONG.length, { chunk })).toEqual({ lost: 0, corrupted: 0, extra: 0 });
  }
});

Deno.test("one fault counts as one, wherever it falls", () => {
  const sent = LONG.slice(0, 300);
  for (const at of sent.keys()) {
    expect(check(sent.toSpliced(at, 1), 300)).toEqual({ lost: 1, corrupted: 0, extra: 0 });
    expect(check(sent.with(at, sent[at] ^ 4), 300)).toEqual({ lost: 0, corrupted: 1, extra: 0 });
    expect(check(sent.toSpliced(at, 0, sent[at]), 300)).toEqual({
      lost: 0,
      corrupted: 0,
      extra: 1,
    });
  }
});

const fault = fc.record({
  gap: fc.integer({ min: 12, max: 400 }),
  kind: fc.constantFrom("lost", "corrupted", "extra"),
  noise: fc.oneof(
    fc.uint8Array({ min: 1, minLength: 1, maxLength: 1 }),
    fc.uint8Array({ min: 1, minLength: 2, maxLength: 400, size: "max" }),
  ),
});

for (const dataBits of [8, 7]) {
  Deno.test(`isolated faults and bursts are counted exactly, with ${dataBits} data bits`, () => {
    const sent = pattern(17_000, dataBits), mask = 2 ** dataBits - 1;
    const faults = fc.array(fault, { maxLength: 20 }), chunks = fc.integer({ min: 1, max: 5000 });
    fc.assert(
      fc.property(faults, chunks, (faults, chunk) => {
        const expected = { lost: 0, corrupted: 0, extra: 0 }, received: number[] = [];
        let at = 0;
        for (const { gap, kind, noise } of faults) {
          received.push(...sent.slice(at, at += gap));
          const bytes = [...noise].map((byte) => byte & mask || 1);
          if (kind === "extra") received.push(...bytes);
          else if (kind === "lost") at += bytes.length;
          else received.push(...bytes.map((byte) => byte ^ sent[at++]));
          expected[kind] += bytes.length;
        }
        received.push(...sent.slice(at, at += 12));
        expect(check(received, at, { chunk, dataBits })).toEqual(expected);
      }),
      { ...SEEDED, numRuns: 40 },
    );
  });
}

Deno.test("the longest bursts are exact, also across the pattern's end", () => {
  const [at, length] = [60_000, LONGEST_BURST], none = { lost: 0, corrupted: 0, extra: 0 };
  expect(check(LONG.toSpliced(at, length), LONG.length)).toEqual({ ...none, lost: length });
  const inverted = LONG.map((byte, i) => i >= at && i < at + length ? byte ^ 0xff : byte);
  expect(check(inverted, LONG.length)).toEqual({ ...none, corrupted: length });
  const padded = [LONG.slice(0, at), new Array(length).fill(0), LONG.slice(at)].flat();
  expect(check(padded, LONG.length)).toEqual({ ...none, extra: length });
});

Deno.test("a block that comes twice is extra, and a missing end is lost", () => {
  const repeated = [...LONG.slice(0, 5000), ...LONG.slice(4488, 9000)];
  expect(check(repeated, 9000)).toEqual({ lost: 0, corrupted: 0, extra: 512 });
  expect(check(LONG.slice(0, 10), 1e6)).toEqual({ lost: 1e6 - 10, corrupted: 0, extra: 0 });
});

Deno.test("faults a few bytes apart are still exact", () => {
  const sent = LONG.slice(0, 6000);
  expect(check(sent.filter((_, at) => at % 5 !== 2), 6000))
    .toEqual({ lost: 1200, corrupted: 0, extra: 0 });
  expect(check(sent.map((byte, at) => at % 2 ? byte ^ 1 : byte), 6000))
    .toEqual({ lost: 0, corrupted: 3000, extra: 0 });
});

Deno.test("any bytes at all give an account that adds up", () => {
  const piece = fc.oneof(
    fc.uint8Array({ maxLength: 40 }).map((bytes) => [...bytes]),
    fc.tuple(fc.nat(70_000), fc.nat(60)).map(([at, length]) => LONG.slice(at, at + length)),
  );
  fc.assert(
    fc.property(fc.array(piece), fc.nat(3000), (pieces, sent) => {
      expect(Math.min(...Object.values(check(pieces.flat(), sent)))).toBeGreaterThanOrEqual(0);
    }),
    SEEDED,
  );
});

Deno.test("a board's reports rebuild the bytes that it got", () => {
  // Three as predicted, then 0xA7 unforeseen, with the two halves in different reads.
  const decoder = new ReportDecoder();
  const bytes = [...decoder.push(Uint8Array.of(3, 0x8a)), ...decoder.push(Uint8Array.of(0xc7))];
  expect(bytes).toEqual([...LONG.slice(0, 3), 0xa7]);
});

Deno.test("credits add up to their count, in bytes that Firmata ignores", () => {
  fc.assert(
    fc.property(fc.nat(32_768), (count) => {
      const bytes = [...credits(count)];
      expect(bytes.every((byte) => byte < 0x80)).toBe(true);
      expect(bytes.reduce((sum, n) => sum + (n < 64 ? n : (n - 63) * 64), 0)).toBe(count);
    }),
    SEEDED,
  );
});
