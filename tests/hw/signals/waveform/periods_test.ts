import { analyseTrace, expect, listPeriods } from "gridbench";

/** A line that rises at 1 ms, and then is high and low for these microseconds in turn. */
function traceOf(widths, unknown) {
  let time = 1000;
  const edges = [0, ...widths].map((width) => (time += width) / 1e6);
  const channels = [{ name: "a", initial: false, edges, unknown }];
  return { clock: "capture", resolution: 1e-6, start: 0, end: time / 1e6 + 1e-3, channels };
}

const steady = (count) => new Array(count).fill([250, 750]).flat();

Deno.test("periods, pauses and glitches have their times, and agree with the figures", () => {
  // A spike while low, a dropout while high, and a pause.
  const trace = traceOf([
    ...steady(3),
    250,
    300,
    2,
    448,
    100,
    3,
    147,
    750,
    250,
    4750,
    ...steady(4),
  ]);
  const [{ periods, pauses, glitches }] = listPeriods(trace), [figures] = analyseTrace(trace);
  expect(periods[0]).toEqual({ start: 1e-3, period: 1e-3, high: 250e-6, pause: false });
  expect(pauses).toEqual([{ start: 6e-3, end: 11e-3 }]);
  expect(glitches).toEqual([{ start: 4.55e-3, end: 4.552e-3 }, { start: 5.1e-3, end: 5.103e-3 }]);
  expect([figures.periods, figures.pauses.count, figures.glitches.count])
    .toEqual([periods.length, 1, 2]);
  expect(listPeriods(trace, { glitch: "3us" })[0].glitches).toEqual([glitches[0]]);
});

Deno.test("a spike in a short rest is one glitch, though the rest's halves are narrow too", () => {
  const trace = traceOf([...steady(3), 900, 49, 2, 49, ...steady(3)]);
  expect(listPeriods(trace)[0].glitches).toEqual([{ start: 4.949e-3, end: 4.951e-3 }]);
  expect(analyseTrace(trace)[0].glitches.count).toBe(1);
});

Deno.test("the narrow pulses of a fade are no glitches", () => {
  const fade = Array.from({ length: 50 }, (_, n) => [1 + n * 20, 999 - n * 20]).flat();
  expect(listPeriods(traceOf(fade))[0].glitches).toEqual([]);
});

Deno.test("a period that holds an unknown level is not listed", () => {
  const [{ periods }] = listPeriods(traceOf(steady(3), [{ from: 2.4e-3, to: 2.5e-3 }]));
  expect(periods.map(({ start }) => start)).toEqual([1e-3, 3e-3]);
});

Deno.test("in bursts of two pulses the shorter middle period decides what a pause is", () => {
  const trace = traceOf([250, 750, 250, 8750, 250, 750, 250, 8750]);
  expect(analyseTrace(trace)[0])
    .toMatchObject({ frequency: 1000, period: { median: 9e-3 }, pauses: { count: 2 } });
  expect(listPeriods(trace)[0].periods.map(({ pause }) => pause)).toEqual([
    false,
    true,
    false,
    true,
  ]);
});
