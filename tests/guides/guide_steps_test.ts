import { expect } from "gridbench";
import { isShown, stepsOf } from "./guide_steps.ts";

Deno.test("shown output may differ in times and in the lines that it leaves out, and no more", () => {
  const shown = "rate 11 kB/s\n…\nok (4ms)\n";
  expect(isShown("rate 11 kB/s\na\nb\nok (2s)\n\n", shown)).toBe(true);
  expect(isShown("rate 12 kB/s\na\nok (4ms)\n", shown)).toBe(false);
  expect(isShown("warning\nrate 11 kB/s\na\nok (4ms)\n", shown)).toBe(false);
  expect(isShown("rate 11 kB/s\na\nok (4ms)\nwarning\n", shown)).toBe(false);
  expect(isShown("warning\n", "")).toBe(false);
});

Deno.test("a guide's block that cannot be followed is refused, not passed over", () => {
  expect(() => stepsOf("```ts\nconst unnamed = 1;\n```")).toThrow("Cannot follow");
  expect(() => stepsOf("```\nnpx gridbench test\n```")).toThrow("Cannot follow");
});
