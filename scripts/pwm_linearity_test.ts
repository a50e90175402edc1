// Does a pin's duty follow what it is told? Pin 9's timer has 255 steps, so half a step is the
// most that rounding can cost.
import { expect, measureLinearity, scenario } from "gridbench";

scenario("pin 9's duty follows the commanded level", async (bench) => {
  const board = await bench.board();

  const line = await measureLinearity(board, { pin: 9, steps: bench.param("steps", 7) });

  expect(line.monotonic).toBe(true);
  bench.measure("largest duty error", line.maxError, { max: 0.51 / 255 });
  bench.measure("gain", line.gain, { near: 1, within: "0.5%" });
  bench.measure("frequency", line.frequency, { near: 490.196, within: "1%", unit: "Hz" });
});
