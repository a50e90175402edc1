// `deno task test:simavr`: the firmware's PWM meter on a timer that we did not write.
import { join } from "@std/path";
import { expect } from "gridbench";
import { cli } from "../../support/cli.ts";
import { ROOT, testWith } from "../../support/tools.ts";
import { simavr, startBoard } from "../flash/simavr_board.ts";

const HZ = 16e6;
/** A whole number of the timer's laps, as simavr needs. */
const RUN_CYCLES = 50 * 65_536;
/** simavr takes an edge only between two instructions, and the longest has four cycles. */
const LATE_CYCLES = 3;

async function meter(signal: { period: number; high: number }) {
  await using board = await startBoard("Uno", join(ROOT, "hw/firmware/gridbench.hex"), signal);
  const duration = `${RUN_CYCLES / HZ}s`;
  return await cli(["pwm", board.path, "--listen", "--pin", "8", "--duration", duration, "--json"]);
}

const SIGNALS = {
  "a motor's 20 kHz": { period: 800, high: 200 },
  "the shortest pulse at just under 40 kHz": { period: 401, high: 32 },
  "the shortest gap at just under 40 kHz": { period: 401, high: 369 },
  "a period that is longer than a lap": { period: 70_001, high: 24_000 },
};

for (const [name, { period, high }] of Object.entries(SIGNALS)) {
  testWith(simavr, `on simavr, the meter reads ${name}`, async () => {
    const { code, stdout, stderr } = await meter({ period, high });
    expect([code, stderr]).toEqual([0, ""]);
    const [timing] = JSON.parse(stdout).channels;
    expect(Math.abs(timing.periods - (RUN_CYCLES / period - 1))).toBeLessThanOrEqual(1);
    expect(Math.abs(HZ / timing.frequency - period) * timing.periods).toBeLessThan(LATE_CYCLES + 1);
    for (const [widths, cycles] of [[timing.period, period], [timing.high, high]]) {
      expect(Math.round(widths.min * HZ)).toBeGreaterThanOrEqual(cycles - LATE_CYCLES);
      expect(Math.round(widths.max * HZ)).toBeLessThanOrEqual(cycles + LATE_CYCLES);
    }
    expect([timing.glitches.count, timing.pauses.count]).toEqual([0, 0]);
  });
}

testWith(simavr, "on simavr, the meter refuses a signal that is too fast for it", async () => {
  const { code, stderr } = await meter({ period: 256, high: 128 });
  expect(code).toBe(2);
  expect(stderr).toMatch(/come at 62\.\d+ kHz, and the meter follows up to 40 kHz/);
});
