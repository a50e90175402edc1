import { expect } from "gridbench";
import { watchEdges } from "../../../../hw/signals/waveform/watch_edges.ts";

/** A chip whose one watched pin flips once a second, `count` times. */
function flipping(count: number) {
  let hear;
  const chip = {
    level: () => true,
    watch(_pin, onEdge) {
      hear = onEdge;
      return () => hear = undefined;
    },
  };
  const wait = (full) => {
    for (let time = 1; time <= count && !full.aborted; time++) hear(time);
    return Promise.resolve();
  };
  return { chip, wait, isWatched: () => hear !== undefined };
}

Deno.test("edges after a trace's end are left out", async () => {
  const { chip, wait } = flipping(5);
  expect(await watchEdges(chip, { pins: [9], seconds: 3, end: 3 }, wait))
    .toEqual([{ name: "pin 9", initial: true, edges: [1, 2, 3] }]);
});

Deno.test("a trace of more than ten million edges is refused, and stops watching", async () => {
  const { chip, wait, isWatched } = flipping(10_000_001);
  await expect(watchEdges(chip, { pins: [9], seconds: 3, end: 3 }, wait))
    .rejects.toThrow("ten million edges");
  expect(isWatched()).toBe(false);
});
