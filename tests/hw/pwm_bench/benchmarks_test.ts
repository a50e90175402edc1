import {
  expect,
  measureCommandDelay,
  measureLinearity,
  measureServoJitter,
  measureUpdateRate,
} from "gridbench";
import { emulateOnTerminal } from "../../../hw/emulator/terminal_bridge.ts";
import { fitLine } from "../../../hw/pwm_bench/linearity.ts";
import { countUpdates } from "../../../hw/pwm_bench/update_rate.ts";
import { openBoard } from "../../support/board.ts";
import { standardFirmata, standardFirmataHex } from "../../support/standard_firmata.ts";
import { testWith, unix } from "../../support/tools.ts";

// Timer 1 counts to 255 and back at 16 MHz / 64. The UART divides 16 MHz by 272 for 57,600 baud.
const PERIOD = 510 * 64 / 16e6;
const BYTES_A_SECOND = 16e6 / 272 / 10;

Deno.test("a line is fitted by least squares", () => {
  const fit = (...duties) =>
    fitLine(duties.map((measured, n) => ({ commanded: n / (duties.length - 1), measured })));
  const bent = fit(0.1, 0.8, 0.9);
  for (const [key, value] of Object.entries({ gain: 0.8, offset: 0.2, maxError: 0.3 })) {
    expect(bent[key]).toBeCloseTo(value, 12);
  }
  expect(bent.linearityError).toBeCloseTo(0.2, 12);
  expect([bent.monotonic, fit(0, 0.6, 0.5, 1).monotonic]).toEqual([true, false]);
});

Deno.test("a duty sweep finds the rounding of an 8-bit timer, and frees its pin", async () => {
  await using board = await openBoard();
  const result = await measureLinearity(board, { pin: 9, steps: 4 });
  expect(result.points.map(({ measured }) => +(measured * 255).toFixed(6)))
    .toEqual([0, 64, 128, 191, 255]);
  expect(result.maxError).toBeCloseTo(0.5 / 255, 9);
  expect(result.frequency).toBeCloseTo(1 / PERIOD, 6);
  expect([result.clock, board.channels.length]).toEqual(["emulated", 0]);
  expect((await board.capture(9, "10ms")).stuck).toBe("low");
});

testWith(standardFirmata, "StandardFirmata's fast PWM is one count too long", async () => {
  await using board = await openBoard(`uno:${await standardFirmataHex()}`);
  const { points } = await measureLinearity(board, { pin: 6, steps: 4 });
  expect(points.map(({ measured }) => +(measured * 256).toFixed(6))).toEqual([
    0,
    65,
    129,
    192,
    256,
  ]);
  const { bytesPerSecond, loaded } = await measureServoJitter(board, { pin: 9, duration: "0.2s" });
  expect(bytesPerSecond).toBeGreaterThan(BYTES_A_SECOND / 2);
  expect(loaded.width.mean).toBeCloseTo(1472e-6, 4);
});

Deno.test("a command's delay is its three bytes, and the wait for the timer", async () => {
  await using board = await openBoard();
  const { delay, delays, uncertainty } = await measureCommandDelay(board, { pin: 9, trials: 30 });
  // The timer takes a level at its top, 1/8 or 3/8 of a period before the pulse rises.
  const sending = 3 / BYTES_A_SECOND;
  expect([delays.length, uncertainty]).toEqual([30, 0]);
  expect(delay.min).toBeGreaterThan(sending + PERIOD / 8);
  expect(delay.max).toBeLessThan(sending + PERIOD * 11 / 8 + 100e-6);
  expect(Math.abs(delay.mean - (sending + PERIOD * 3 / 4))).toBeLessThan(PERIOD / 10);
});

Deno.test("only a pulse of a commanded width counts as an update", () => {
  expect(countUpdates([0.25, 0.25, 0.3, 0.351, 0.349, 0.55, 0.75, 0.5, 0.25])).toBe(4);
});

Deno.test("the update rate is bound by the carrier, or else by the line", async () => {
  await using board = await openBoard();
  const slow = await measureUpdateRate(board, { pin: 9, frequency: 200, duration: "0.1s" });
  expect(slow.limitedBy).toBe("carrier");
  expect(slow.updatesPerSecond).toBeCloseTo(200, 3);
  const fast = await measureUpdateRate(board, { pin: 9, frequency: "10kHz", duration: "0.2s" });
  expect(fast.limitedBy).toBe("link");
  expect(fast.updatesPerSecond).toBeGreaterThan(BYTES_A_SECOND / 3 * 0.9);
  expect(fast.updatesPerSecond).toBeLessThan(BYTES_A_SECOND / 3 * 1.06);
  expect(fast.trials.some(({ sent, seen }) => seen < sent)).toBe(true);
});

Deno.test("a servo's jitter is measured idle, and with most of the line in use", async () => {
  await using board = await openBoard();
  const { idle, loaded, bytesPerSecond } = await measureServoJitter(board, {
    pin: 5,
    angle: 45,
    duration: "1s",
  });
  expect(idle.width.mean).toBeCloseTo((544 + (2400 - 544) / 4) * 1e-6, 5);
  expect(loaded.pulses).toBeGreaterThanOrEqual(49);
  expect(loaded.peakToPeak).toBeGreaterThan(idle.peakToPeak);
  expect(loaded.degrees).toBeCloseTo(loaded.peakToPeak / 1856e-6 * 180, 9);
  expect(bytesPerSecond).toBeGreaterThan(BYTES_A_SECOND * 0.7);
  expect(bytesPerSecond).toBeLessThan(BYTES_A_SECOND);
});

Deno.test("bad options and a pin in use are refused, and the board stays usable", async () => {
  await using board = await openBoard();
  board.pwm(3, { name: "lamp" });
  for (
    const [call, options, message] of [
      [measureLinearity, { pin: 3 }, "lamp"],
      [measureLinearity, { pin: 9, step: 4 }, '"step"'],
      [measureLinearity, { pin: 9, steps: NaN }, "NaN steps"],
      [measureCommandDelay, undefined, "without a pin"],
      [measureUpdateRate, { pin: 7 }, "pin 7"],
      [measureServoJitter, { pin: 9, duration: "1ms" }, "0.1 s or more"],
      [measureServoJitter, { pin: 9, angle: 200 }, "200"],
    ]
  ) await expect(call(board, options)).rejects.toThrow(message);
  expect(board.channels.map(({ name }) => name)).toEqual(["lamp"]);
});

testWith(
  unix,
  "through a serial port the firmware's timestamps give the sweep within a count",
  async () => {
    await using emulation = await emulateOnTerminal();
    await using board = await openBoard(emulation.path);
    const { points, clock, resolution } = await measureLinearity(board, { pin: 9, steps: 2 });
    expect([clock, resolution]).toEqual(["wall", 4e-6]);
    for (const [n, duty] of [0, 128 / 255, 1].entries()) {
      expect(Math.abs(points[n].measured - duty)).toBeLessThanOrEqual(resolution / PERIOD);
    }
    const { delay, uncertainty } = await measureCommandDelay(board, { pin: 9, trials: 2 });
    expect(delay.max + uncertainty).toBeGreaterThan(3 / BYTES_A_SECOND);
    await expect(measureLinearity(board, { pin: 9, frequency: "20k" })).rejects.toThrow("reach");
  },
);
