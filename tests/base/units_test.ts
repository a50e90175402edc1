import * as fc from "fast-check";
import { expect, UsageError } from "gridbench";
import {
  inUnit,
  splitAmounts,
  toAmount,
  toCount,
  toFraction,
  toHertz,
  toSampleRate,
  toSeconds,
} from "../../base/units.ts";
import { judge } from "../../runner/measurement.ts";

Deno.test("an amount is the same however it is written", () => {
  for (const text of [115_200, "115200", "115.2k", " 115,2 K ", "115.2kbaud", "1.152e5"]) {
    expect(toCount(text)).toBe(115_200);
  }
  expect(["1M", "1m", "64KiB", "20kHz", "11kB/s"].map((text) => toAmount(text)))
    .toEqual([1e6, 1e6, 65_536, 20_000, 11_000]);
});

Deno.test("a duration is the same however it is written", () => {
  for (const text of [0.1, "0.1", "100ms", "0.1s", "0,1 s", ".1S", "100000us", "100000µs"]) {
    expect(toSeconds(text)).toBe(0.1);
  }
  expect(["2min", "1h", "0s"].map(toSeconds)).toEqual([120, 3600, 0]);
});

Deno.test("a fraction is the same however it is written", () => {
  for (const text of [0.25, "0.25", "25%", "25 %", "0,25", "0,250"]) {
    expect(toFraction(text)).toBe(0.25);
  }
});

Deno.test("what is no such value, or could be two, is refused with an example", () => {
  const bad = [
    "",
    "fast",
    "-1",
    -1,
    NaN,
    Infinity,
    "1e999",
    "1,500",
    "1.2.3",
    "1constructor",
    null,
  ];
  for (const read of [toSeconds, toFraction, toAmount, toCount]) {
    for (const value of bad) expect(() => read(value)).toThrow(/^Cannot use .*\nWrite it like/);
  }
  for (
    const read of [
      () => toFraction(25),
      () => toCount("1.5"),
      () => toAmount(0),
      () => toSeconds("5k"),
    ]
  ) {
    expect(read).toThrow(UsageError);
  }
});

Deno.test("a list is split, unless its commas could be grouping digits", () => {
  expect(splitAmounts("9600,115.2k, 1M")).toEqual(["9600", "115.2k", "1M"]);
  expect(splitAmounts("64,128,256")).toEqual(["64", "128", "256"]);
  expect(splitAmounts("300 600; 1 M")).toEqual(["300", "600", "1 M"]);
  for (const list of ["115,200", "2,000,000", "1,024", "115,2k"]) {
    expect(() => splitAmounts(list)).toThrow("one number or several");
  }
});

Deno.test("a list is split where it cannot be one number", () => {
  expect(splitAmounts("115200,1M")).toEqual(["115200", "1M"]);
  expect(splitAmounts("9600,2M")).toEqual(["9600", "2M"]);
  expect(() => splitAmounts("1,5M")).toThrow("one number or several");
});

Deno.test("milli and mega, and bits and bytes, are never taken for each other", () => {
  expect(["500mHz", "500 MHz", "1M", "2KHZ"].map((text) => toHertz(text)))
    .toEqual([0.5, 500e6, 1e6, 2000]);
  for (const text of ["500mhz", "500m"]) expect(() => toHertz(text)).toThrow("mHz for millihertz");
  expect(["1mhz", "1m", "24MS/s", "500mHz"].map((text) => toSampleRate(text)))
    .toEqual([1e6, 1e6, 24e6, 0.5]);
  expect(["88kbit/s", "11kB/s"].map((text) => toAmount(text))).toEqual([11_000, 11_000]);
  expect(() => toAmount("88kb/s")).toThrow("B/s for bytes a second, or bit/s for bits");
  expect(toCount("115.2kb/s")).toBe(115_200);
  expect(() => toCount("11.52kB/s", "a baud rate")).toThrow("as a baud rate");
});

Deno.test("text is converted to a measurement's unit, or is no quantity of it", () => {
  const cases = [["2ms", "s"], ["0.5 s", "ms"], ["1.5kHz", "Hz"], ["50mV", "V"], ["3", "m"]];
  expect(cases.map(([text, unit]) => inUnit(text, unit))).toEqual([0.002, 500, 1500, 0.05, 3]);
  for (const [text, unit] of [["2ms", ""], ["2ms", "Hz"], ["1kb/s", "B/s"], ["soon", "s"]]) {
    expect(inUnit(text, unit)).toBeNaN();
  }
});

Deno.test("a tolerance may be a time, beside a unit", () => {
  expect(judge("pulse", 0.041, { near: 0.04, within: "2ms", unit: "s" }))
    .toMatchObject({ min: 0.038, max: 0.042, passed: true });
  expect(() => judge("pulse", 0.041, { near: 0.04, within: "2ms" })).toThrow('`within` is "2ms"');
});

Deno.test("any text gives a finite number or our own error", () => {
  const text = fc.string({ unit: fc.constantFrom(..."0159.,e+-% kmsMiB") });
  fc.assert(
    fc.property(text, fc.constantFrom(toSeconds, toFraction, toCount), (text, read) => {
      try {
        return Number.isFinite(read(text));
      } catch (error) {
        return error instanceof UsageError;
      }
    }),
    { seed: 5, numRuns: 1000 },
  );
});
