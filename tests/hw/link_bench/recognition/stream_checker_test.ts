import { expect } from "gridbench";
import * as fc from "fast-check";
import { StreamChecker } from "../../../../hw/link_bench/recognition/stream_checker.ts";
import { counter, text } from "../streams.ts";

function check(bytes: ArrayLike<number>, piece = 97) {
  const checker = new StreamChecker(), all = Uint8Array.from(bytes);
  for (let at = 0; at < all.length; at += piece) checker.push(all.subarray(at, at + piece));
  return checker.finish();
}

const lines = (numbers: number[], form = (n: number) => `count=${n}\r\n`) =>
  text(numbers.map(form).join(""));
const range = (from: number, to: number) => Array.from({ length: to - from }, (_, i) => from + i);

Deno.test("a counter of any size and order is named, and its gaps are exact to the byte", () => {
  const gaps = fc.array(fc.tuple(fc.integer({ min: 30, max: 3000 }), fc.nat(199)));
  const shape = fc.tuple(fc.constantFrom(1, 2, 4), fc.boolean(), fc.nat(2 ** 32 - 1), fc.nat(3));
  const property = fc.property(
    shape,
    gaps,
    fc.nat(500),
    ([width, little, from, cut], gaps, piece) => {
      const whole = counter(width, little, from, 45_000), kept = [];
      let at = cut, lost = 0;
      for (const [run, gap] of [[3000, 0], ...gaps.slice(0, 10)]) {
        kept.push(...whole.subarray(at, at + run));
        [at, lost] = [at + run + gap, lost + gap];
      }
      kept.push(...whole.subarray(at, at + 100));
      const byteOrder = width === 1 ? {} : { byteOrder: little ? "little" : "big" };
      expect(check(kept, piece + 1))
        .toMatchObject({
          content: { bits: 8 * width, ...byteOrder },
          lost,
          corrupted: 0,
          extra: 0,
        });
    },
  );
  fc.assert(property, { seed: 15, numRuns: 60 });
});

Deno.test("a changed byte, an added line and a long gap are told apart", () => {
  for (const width of [1, 2, 4]) {
    const bytes = [...counter(width, true, 0, 6000)];
    bytes[1001] ^= 0x40;
    bytes.splice(3000, 0, ...text("overflow!\n"));
    expect(check(bytes)).toMatchObject({ lost: 0, corrupted: 1, extra: 10 });
  }
  const jump = [...counter(4, false, 0, 4000), ...counter(4, false, 1_001_000, 4000)];
  expect(check(jump)).toMatchObject({ lost: 4_000_000, corrupted: 0 });
});

Deno.test("a greeting before the count, and a restart within it, are no losses", () => {
  const greeting = text("build 1234, abcd\r\n");
  expect(check([...greeting, ...counter(1, true, 0, 600)]))
    .toMatchObject({ content: { unchecked: greeting.length }, lost: 0, extra: 0 });
  for (const width of [2, 4]) {
    const run = counter(width, true, 0, 4000);
    expect(check([...run, ...run])).toMatchObject({ content: { restarts: 1 }, lost: 0, extra: 0 });
  }
  expect(check(lines([...range(0, 70), ...range(0, 30)])))
    .toMatchObject({ content: { restarts: 1 }, lines: { count: 100, lost: 0, damaged: 0 } });
});

Deno.test("a counter that turns back early has lost nothing by that", () => {
  const bytes = range(0, 2000).filter((n) => n < 1010 || n > 1012).map((n) => n % 100);
  expect(check(bytes)).toMatchObject({
    content: { description: "a counter from 0 to 99" },
    lost: 3,
  });
  expect(check(lines(range(0, 1000).map((n) => n % 256))))
    .toMatchObject({ content: { restarts: 0 }, lines: { count: 1000, lost: 0 } });
});

Deno.test("the byte order is left open until the count has carried", () => {
  expect(check(counter(2, true, 0, 200)).content)
    .toMatchObject({ byteOrder: null, description: "a 16-bit counter" });
});

Deno.test("the number that counts the lines is found among others, and its gaps are exact", () => {
  const numbers = range(95, 3000).filter((n) =>
    n % 50 !== 7 && n % 50 !== 9 && (n < 700 || n > 899)
  );
  const forms = [
    (n: number) => `${n}\n`,
    (n: number) => `t=${(20 + Math.sin(n)).toFixed(2)} ms=${n * 10 + n % 3} seq ${n}\r\n`,
    (n: number) => `${n * 7 % 13},${n},${n % 2}\r`,
    (n: number) => `${n % 3 ? "ON" : "OFF"};${n}\n`,
  ];
  for (const form of forms) {
    expect(check(lines(numbers, form)).lines)
      .toEqual({ count: numbers.length, lost: 2905 - numbers.length, damaged: 0, other: 0 });
  }
});

Deno.test("a cut first line, a log line and a garbled number make no false gap", () => {
  const bytes = [
    ...text("23\n"),
    ...lines(range(1024, 1050), (n) => `${n}\n`),
    ...text("error 5\n1050\n91051\n"),
    ...lines(range(1052, 1060), (n) => `${n}\n`),
    ...text("10"),
  ];
  expect(check(bytes).lines).toEqual({ count: 37, lost: 0, damaged: 1, other: 1 });
});

Deno.test("what holds no count is not verified, and claims no figures", () => {
  let seed = 1;
  const random = () => (seed = seed * 48_271 % 0x7fffffff) >> 8;
  const streams = {
    binary: [range(0, 70_000).map(random), range(0, 500).map(() => 0)],
    text: [
      lines(range(0, 300), (n) => `ms=${n * 100 + (n >> 3)}\n`),
      lines(range(0, 300), () => `adc ${500 + random() % 3}\n`),
      lines(range(0, 50), () => "abcdefghijklmnopqrstuvwxyz\r\n"),
    ],
  };
  for (const [kind, examples] of Object.entries(streams)) {
    for (const bytes of examples) {
      const account = check(bytes);
      expect(account).toMatchObject({ content: { kind, unchecked: bytes.length }, lost: NaN });
      expect(account.lines).toBe(undefined);
    }
  }
});
