import { expect } from "gridbench";
import { placed, ticksOf } from "../../../components/capture/view.ts";

const labels = (start, end) => ticksOf({ start, end }, 4).map(({ label }) => label);

Deno.test("a view stays inside the capture, and no narrower than four of its steps", () => {
  const bounds = { start: -8, end: 8, resolution: 0.25 };
  expect(placed(bounds, 0, 0.25, 4)).toEqual({ start: -1, end: 3 });
  expect(placed(bounds, 7, 0, 4)).toEqual({ start: 4, end: 8 });
  expect(placed(bounds, 0, 0, 1e-9)).toEqual({ start: 0, end: 1 });
  expect(placed(bounds, 0, 0, Infinity)).toEqual({ start: -8, end: 8 });
});

Deno.test("ticks are round times, and count from the first where that has many digits", () => {
  expect(labels(-2.5e-3, 4.5e-3)).toEqual(["-2 ms", "0 s", "2 ms", "4 ms"]);
  expect(labels(0.99, 1.025)).toEqual(["990 ms", "1 s", "1.01 s", "1.02 s"]);
  expect(labels(61.0000005, 61.0000035)).toEqual(["61.000001 s", "+1 µs", "+2 µs"]);
});
