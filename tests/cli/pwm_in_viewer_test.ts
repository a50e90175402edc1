import { expect } from "gridbench";
import { pwmInViewer } from "../../cli/pwm/in_viewer.ts";

const moving = { name: "a", initial: false, edges: [1, 2, 3, 4, 5] };
const shown = (channels, entries = []) =>
  pwmInViewer("", { start: 0, end: 6, resolution: 1, channels }, { notes: [], entries }, {});

Deno.test("idle channels never crowd out one that moves, and a note says what is left out", () => {
  const idle = Array.from({ length: 20 }, (_, n) => ({ name: `D${n}`, initial: true, edges: [] }));
  const { lanes, notes } = shown([...idle, moving]);
  expect(lanes.slice(0, 4).map(({ name, aspect }) => `${name} ${aspect}`))
    .toEqual(["a edges", "a duty", "a frequency", "D0 edges"]);
  expect(notes).toEqual(["16 of 21 channels are shown. Choose with --channel."]);
});

Deno.test("a note says where the figures count other glitches than are marked", () => {
  const notes = (count) => shown([moving], [{ name: "a", figures: [["glitches", count]] }]).notes;
  expect(notes(0)).toEqual([]);
  expect(notes(2)).toEqual([expect.stringMatching(/on a is 2 by .* and 0 pulse by pulse/)]);
});
