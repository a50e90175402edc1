import { expect } from "gridbench";
import { rhythmOf } from "../../../web/live/hub/rhythm.ts";

Deno.test("a wave has the same duty whichever edge came last", () => {
  const steady = { kind: "steady", frequency: 0.25, duty: 0.25 };
  expect(rhythmOf([0, 1, 4, 5, 8], true, 8.5)).toEqual(steady);
  expect(rhythmOf([0, 1, 4, 5, 8, 9], false, 11)).toEqual(steady);
});

Deno.test("edges that keep no period get no frequency", () => {
  expect(rhythmOf([0, 1, 2, 5, 6], true, 6)).toEqual({ kind: "irregular" });
  expect(rhythmOf([0, 1, 2, 3], false, 3)).toEqual({ kind: "still" });
});

Deno.test("a wave that has stopped loses its frequency", () => {
  expect(rhythmOf([0, 1, 4, 5, 8], true, 14)).toEqual({ kind: "still" });
});
