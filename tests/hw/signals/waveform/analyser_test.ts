import { analyseTrace, expect, toVcd } from "gridbench";
import { PwmAnalyser } from "../../../../hw/signals/waveform/analyser.ts";
import { scratchFolder } from "../../../support/cli.ts";
import { testWith, tool } from "../../../support/tools.ts";

/** A line that rests low for 100 µs, then has these [high, low] times in µs, and rises once more. */
function traceOf(pulses, rest = 100) {
  let now = 100;
  const edges = [now, ...pulses.flat().map((width) => now += width)].map((micros) => micros / 1e6);
  const channels = [{ name: "pin 9", initial: false, edges }];
  return { clock: "emulated", resolution: 1e-6, start: 0, end: (now + rest) / 1e6, channels };
}

const timingOf = (pulses, options) => analyseTrace(traceOf(pulses), options)[0];
const steady = (count) => Array(count).fill([250, 750]);

Deno.test("a steady line has its frequency and duty, and nothing else to report", () => {
  expect(timingOf(steady(10))).toMatchObject({
    periods: 10,
    frequency: 1000,
    duty: 0.25,
    period: { min: 1e-3, median: 1e-3, mean: 1e-3, max: 1e-3, stdev: 0 },
    high: { min: 250e-6, max: 250e-6 },
    jitter: { rms: 0, peakToPeak: 0, cycleToCycle: 0 },
    glitches: { count: 0 },
    pauses: { count: 0, at: null },
    stuck: null,
  });
});

Deno.test("duty is the mean of the periods' shares, not the share of all time", () => {
  expect(timingOf([[100, 900], [600, 600]]).duty).toBeCloseTo((0.1 + 0.5) / 2, 12);
});

Deno.test("jitter is of the carrier: a pause adds nothing to it", () => {
  const periods = [990, 1000, 1010, 9000, 980, 1020];
  const { frequency, jitter, pauses, period } = timingOf(periods.map((p) => [100, p - 100]));
  expect(frequency).toBeCloseTo(1000, 9);
  expect(jitter.rms * 1e6).toBeCloseTo(Math.sqrt((100 + 0 + 100 + 400 + 400) / 5), 9);
  expect([jitter.peakToPeak, jitter.cycleToCycle]).toEqual([40e-6, 40e-6]);
  expect(jitter.cycleToCycleRms * 1e6).toBeCloseTo(Math.sqrt((100 + 100 + 1600) / 3), 9);
  expect(pauses).toEqual({ count: 1, total: 9e-3, longest: 9e-3, at: 3100e-6 });
  expect([period.max, period.median]).toEqual([9e-3, 1010e-6]);
});

Deno.test("one missing pulse is a pause, and coarse sampling is none", () => {
  expect(timingOf([...steady(3), [250, 1750], ...steady(3)]).pauses.count).toBe(1);
  expect(timingOf([[1, 1], [1, 1], [1, 2], [1, 1], [1, 2]]).pauses.count).toBe(0);
  expect(timingOf([[1, 1], [1, 99], [1, 1], [1, 99]]).frequency).toBe(500e3);
});

Deno.test("a spike or a dropout is a glitch wherever it falls, but a fade's pulse is none", () => {
  for (const at of [260, 500, 990]) {
    const { glitches } = timingOf([...steady(5), [250, at - 250], [2, 998 - at], ...steady(5)]);
    expect(glitches).toEqual({ count: 1, narrowest: 2e-6, at: (5100 + at) / 1e6 });
  }
  expect(timingOf([...steady(5), [100, 1], [149, 750], ...steady(5)]).glitches.count).toBe(1);
  const fade = Array.from({ length: 999 }, (_, n) => [n + 1, 999 - n]);
  expect(timingOf(fade).glitches.count).toBe(0);
  // Four high pulses and four low ones are under 5 µs.
  expect(timingOf(fade, { glitch: "5us" }).glitches.count).toBe(8);
});

Deno.test("a line without edges is stuck, and one that stops says for how long", () => {
  const channels = [
    { name: "high", initial: true, edges: [] },
    { name: "low", initial: false, edges: [] },
    { name: "once", initial: false, edges: [3] },
  ];
  expect(analyseTrace({ clock: "wall", resolution: 1, start: 0, end: 4, channels })).toMatchObject([
    { stuck: "high", duty: 1, frequency: 0, periods: 0 },
    { stuck: "low", duty: 0 },
    { stuck: null, duty: 0.25, edges: 1 },
  ]);
  expect(analyseTrace(traceOf(steady(3), 5000))[0].quiet).toEqual({ before: 100e-6, after: 5e-3 });
});

Deno.test("more different periods than there are bins blur only the median", () => {
  const periods = Array.from({ length: 100_000 }, (_, n) => 1e9 + n * n * 7919 % 499_999_993);
  const analyser = new PwmAnalyser();
  let now = 0;
  for (const period of [1, ...periods, 2]) {
    analyser.change(now, now > 0);
    analyser.change(now + 0.5, false);
    now += period;
  }
  const { period, jitter } = analyser.result();
  const meanOf = (values) => values.reduce((a, b) => a + b) / values.length;
  const sorted = Float64Array.from(periods).sort();
  const mean = meanOf(periods);
  const steps = periods.slice(1).map((next, n) => Math.abs(next - periods[n]));
  expect(analyser.sketch().periods.length).toBeLessThanOrEqual(8192);
  expect([period.min, period.max]).toEqual([sorted[0], sorted.at(-1)]);
  expect(period.mean / mean).toBeCloseTo(1, 11);
  expect(period.stdev / Math.sqrt(meanOf(periods.map((p) => (p - mean) ** 2)))).toBeCloseTo(1, 11);
  expect(jitter.cycleToCycle).toBe(steps.reduce((a, b) => Math.max(a, b)));
  expect(period.median / sorted[50_000]).toBeCloseTo(1, 3);
});

testWith(tool("sigrok-cli"), "sigrok's decoder finds the same duties in our VCD", async () => {
  const cwd = scratchFolder({ "a.vcd": toVcd(traceOf([[100, 900], [600, 600], [250, 750]])) });
  const args = ["-I", "vcd", "-i", "a.vcd", "-P", "pwm:data=pin_9", "-A", "pwm=duty-cycle"];
  const { stdout } = await new Deno.Command("sigrok-cli", { args, cwd }).output();
  expect(new TextDecoder().decode(stdout).match(/[\d.]+(?=%)/g).map(Number)).toEqual([10, 50, 25]);
});
