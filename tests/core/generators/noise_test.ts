import { expect, Rng } from "gridbench";
import { createNoise2D } from "simplex-noise";

Deno.test("simplex-noise takes its chance from our Rng, so a seed decides the landscape", () => {
  const heights = (seed) => {
    const rng = new Rng(seed), noise = createNoise2D(() => rng.next());
    return Array.from({ length: 50 }, (_, x) => noise(x / 10, 0.5));
  };
  expect(heights("island")).toEqual(heights("island"));
  expect(heights("island")).not.toEqual(heights("desert"));
});
