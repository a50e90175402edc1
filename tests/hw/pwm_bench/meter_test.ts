// The meter runs in the emulated firmware, on edges that are placed to the cycle.
import { expect, meterPwm, openLink } from "gridbench";
import { Sysex } from "../../../hw/firmata/protocol.ts";
import { sleep } from "../../../hw/links/clock.ts";
import { altered, openBoard } from "../../support/board.ts";

const HZ = 16e6;

/** Drives pin 8 with pulses of these [high, low] cycles, over and over. Returns what stops it. */
function drive({ link: { probe } }, pulses: number[][]) {
  const widths = pulses.flat();
  let at = 0, due = probe.core.now + 1000;
  const alarm = probe.core.alarm(() => {
    probe.setInput(8, at % 2 === 0);
    alarm.at(due += widths[at++ % widths.length]);
  });
  alarm.at(due);
  return () => alarm.cancel();
}

async function meter(pulses: number[][], options = {}) {
  await using board = await openBoard();
  drive(board, pulses);
  return await meterPwm(board, { duration: "20ms", ...options });
}

const cycles = (seconds: number) => +(seconds * HZ).toFixed(6);

Deno.test("steady PWM is exact to the cycle, across the whole range", async () => {
  const signals = [[200, 200], [32, 368], [368, 32], [201, 600], [32, 65_504], [90_001, 32]];
  for (const [high, low] of signals) {
    const period = high + low, duration = Math.max(0.02, 22 * period / HZ);
    const timing = await meter([[high, low]], { duration });
    expect([timing.period.min, timing.period.max, timing.high.median].map(cycles))
      .toEqual([period, period, high]);
    expect(timing.frequency).toBeCloseTo(HZ / period, 6);
    expect(timing.duty).toBeCloseTo(high / period, 12);
    expect(duration * HZ / period - timing.periods).toBeLessThanOrEqual(2);
    expect(timing).toMatchObject({ jitter: { rms: 0 }, glitches: { count: 0 }, stuck: null });
  }
});

Deno.test("jitter and a changing duty are counted in every period, even at 40 kHz", async () => {
  // Periods of 400, 403, 400 and 409 cycles lie -3, 0, -3 and 6 from their mean.
  const { jitter, high, period, duty } = await meter([[40, 360], [200, 203], [360, 40], [99, 310]]);
  expect([jitter.peakToPeak, jitter.cycleToCycle, high.min, high.max].map(cycles))
    .toEqual([9, 9, 40, 360]);
  expect(cycles(jitter.rms)).toBeCloseTo(Math.sqrt(54 / 4), 1);
  expect(duty).toBeCloseTo(699 / 1612, 2);
  expect(period.median).toBeNaN();
  const slow = await meter([[1000, 199_000], [1000, 329_000]], { duration: 0.35 });
  expect(cycles(slow.jitter.rms) / 65_000).toBeCloseTo(1, 2);
});

Deno.test("a fade at 40 kHz is followed, though each period sets a new record", async () => {
  const highs = Array.from({ length: 672 }, (_, at) => 32 + Math.abs(336 - at));
  const { high, frequency } = await meter(highs.map((high) => [high, 400 - high]));
  expect([cycles(high.min), cycles(high.max), frequency]).toEqual([32, 368, 40_000]);
});

Deno.test("pauses are left out of the carrier, and an extra pulse is a glitch", async () => {
  const burst = [...Array(9).fill([200, 600]), [200, 8600]];
  const paused = await meter(burst);
  expect([paused.frequency, cycles(paused.pauses.longest)]).toEqual([20_000, 8800]);
  expect(paused.pauses.count).toBeGreaterThanOrEqual(19);
  const glitchy = await meter([...Array(39).fill([1000, 3000]), [1000, 1000], [40, 1960]]);
  expect([glitchy.glitches.count, cycles(glitchy.glitches.narrowest)]).toEqual([2, 40]);
});

Deno.test("a slow or a dead line is measured from its few edges", async () => {
  const slow = await meter([[160_000, 640_000]], { duration: "160ms" });
  expect([slow.frequency, slow.duty]).toEqual([20, 0.2]);
  await using board = await openBoard();
  board.link.probe.setInput(8, true);
  expect(await meterPwm(board, { duration: "5ms" })).toMatchObject({ stuck: "high", frequency: 0 });
});

Deno.test("beyond its range it refuses, or is right: it never gives a wrong figure", async () => {
  await expect(meter([[160, 160]])).rejects.toThrow(/come at 50 kHz.*up to 40 kHz/);
  await expect(meter([[2, 798]])).rejects.toThrow("pulses of at least 2 µs");
  await using board = await openBoard();
  for (
    const [high, low] of [
      [3, 3],
      [8, 8],
      [25, 25],
      [40, 40],
      [55, 55],
      [70, 71],
      [90, 90],
      [120, 120],
      [150, 150],
      [12, 800],
      [800, 9],
      [20, 800],
    ]
  ) {
    // The signal is in range for the first edges, so that the board must notice by itself.
    const stop = drive(board, [
      ...Array(320).fill([1000, 3000]),
      ...Array(99_999).fill([high, low]),
    ]);
    const timing = await meterPwm(board, { duration: "20ms" }).catch((error) => error);
    stop();
    board.link.probe.setInput(8, false);
    if (timing instanceof Error) expect(timing.message).toContain("too soon");
    else expect(cycles(timing.period.min)).toBe(high + low);
  }
});

Deno.test("the board's own PWM is measured through a jumper, and timer 1 is given back", async () => {
  await using board = await openBoard();
  const { probe } = board.link, fan = board.pwm(9, { frequency: 10_000 });
  probe.watch(3, (_, high) => probe.setInput(8, high));
  board.pwm(3, { frequency: 40_000 }).set(0.25);
  const { frequency, duty } = await meterPwm(board, { duration: "10ms" });
  expect([frequency, duty]).toEqual([40_000, 0.25]);
  fan.set(0.5);
  expect((await board.capture(9, "2ms")).frequency).toBeCloseTo(10_000, 3);
  await expect(meterPwm(board)).rejects.toThrow("PWM on pin 9 or 10");
});

Deno.test("a command during a measurement is obeyed at once, and fails it", async () => {
  await using board = await openBoard();
  const { clock, probe } = board.link, lamp = board.digital(4);
  lamp.on();
  const metering = meterPwm(board, { duration: "10s" }).catch((error) => error);
  await sleep(clock, 0.06);
  lamp.off();
  await sleep(clock, 0.002);
  expect(probe.level(4)).toBe(false);
  expect((await metering).message).toContain("another command came");
});

Deno.test("the watchdog rests while heartbeats come, and trips when they stop", async () => {
  const link = await openLink();
  let stopBeating;
  const heartbeat = (byte, every) => stopBeating = link.heartbeat(byte, every);
  await using board = await openBoard("uno", () => Promise.resolve(altered(link, { heartbeat })));
  board.digital(4).on();
  const metering = meterPwm(board, { duration: "60s" }).catch((error) => error);
  await sleep(link.clock, 1.2);
  stopBeating();
  await sleep(link.clock, 0.85);
  expect(link.probe.level(4)).toBe(true);
  await sleep(link.clock, 0.17);
  expect(link.probe.level(4)).toBe(false);
  expect((await metering).message).toContain("watchdog");
});

Deno.test("a count that was changed on the way is refused", async () => {
  const link = await openLink();
  let sinceStart = 0, replies = 0;
  // The count of periods is the fifth number of the third reply, after five bytes of heading.
  const harm = (byte) => {
    sinceStart = byte === 0xf0 ? 0 : sinceStart + 1;
    if (sinceStart === 1 && byte === Sysex.meter) replies++;
    return replies === 3 && sinceStart === 25 ? byte ^ 1 : byte;
  };
  const read = async (...args) => (await link.read(...args)).map(harm);
  await using board = await openBoard("uno", () => Promise.resolve(altered(link, { read })));
  drive(board, [[200, 600]]);
  await expect(meterPwm(board, { duration: "10ms" })).rejects.toThrow("does not add up");
});

Deno.test("firmware from before the meter is told to be flashed, and goes on working", async () => {
  const link = await openLink();
  // Such firmware ignores the meter's id, as this one ignores an id that nobody has.
  const write = (bytes) =>
    link.write(
      bytes.map((byte, at) => bytes[at - 1] === 0xf0 && byte === Sysex.meter ? 0x0f : byte),
    );
  await using board = await openBoard("uno", () => Promise.resolve(altered(link, { write })));
  await expect(meterPwm(board)).rejects.toThrow(/older than the meter\n.*gridbench flash/);
  board.pwm(9).set(0.2);
  expect((await board.capture(9, "10ms")).duty).toBeCloseTo(0.2, 6);
});
