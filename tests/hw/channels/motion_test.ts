import { expect } from "gridbench";
import { Rng } from "../../../core/generators/rng.ts";
import {
  decodeWithSigrok,
  levelAt,
  openBoard,
  pulses,
  rises,
  sigrok,
  traceOf,
} from "../../support/board.ts";
import { testWith } from "../../support/tools.ts";

Deno.test("a servo's pulse follows its angle and range, at 50 Hz", async () => {
  await using board = await openBoard();
  const door = board.servo(9), arm = board.servo(4, { minPulse: "500us", maxPulse: "2500us" });
  const cases = [[door, 0, 544], [door, 90, 1472], [door, 180, 2400], [arm, 0, 500], [
    arm,
    45.5,
    1006,
  ]];
  for (const [servo, angle, us] of cases as [typeof door, number, number][]) {
    servo.set(angle);
    const { frequency, high } = await board.capture(servo.pin, "65ms");
    expect(frequency).toBeCloseTo(50, 1);
    for (const width of [high.min, high.max]) expect(Math.abs(width * 1e6 - us)).toBeLessThan(3);
  }
});

Deno.test("a servo's safe state is no pulses, and its last one is whole", async () => {
  await using board = await openBoard();
  const door = board.servo(9);
  for (let wait = 20; wait < 40; wait++) {
    const trace = board.trace(9, "80ms");
    door.set(180);
    await board.sleep(wait / 1000);
    board.allOff();
    const { channels: [pin], end } = await trace;
    expect(pin.edges.at(-1)).toBeLessThan(end - 0.025);
    for (const { width } of pulses(pin)) expect(width).toBeCloseTo(0.0024, 5);
  }
});

Deno.test("a motor's pins follow the TB6612FNG's table", async () => {
  await using board = await openBoard();
  const motor = board.motor({ in1: 4, in2: 8, pwm: 9 }), probe = board.link!.probe!;
  const pins = async () => {
    const { duty } = await board.capture(9, "10ms");
    return [+probe.level(4), +probe.level(8), +duty.toFixed(2)];
  };
  motor.set(0.6);
  expect(await pins()).toEqual([1, 0, 0.6]);
  motor.set(-0.2);
  expect(await pins()).toEqual([0, 1, 0.2]);
  motor.brake();
  expect(await pins()).toEqual([1, 1, 1]);
  motor.coast();
  expect(await pins()).toEqual([0, 0, 0]);
  expect(motor.history.map(({ state }) => state.mode)).toEqual([
    "drive",
    "drive",
    "brake",
    "coast",
  ]);
});

Deno.test("whatever it is told, a plain bridge has a dead time between its two sides", async () => {
  for (const wiring of [{ in1: 5, in2: 9 }, { in1: 5, in2: 9, pwm: 3, bridge: "plain" as const }]) {
    await using board = await openBoard();
    const motor = board.motor(wiring), rng = new Rng(6);
    expect(() => motor.brake()).toThrow("both inputs high is a short circuit");
    const trace = board.trace([5, 9], "700ms");
    const moves = [-1, -0.5, 0, 0.5, 1].map((speed) => () => motor.set(speed));
    for (let i = 0; i < 150; i++) {
      rng.pick([...moves, () => board.allOff()])();
      if (i % 3) await board.sleep(rng.pick([0, 0.001, 0.004]));
    }
    const [one, other] = (await trace).channels;
    for (const [side, facing] of [[one, other], [other, one]]) {
      expect(rises(side).length).toBeGreaterThan(5);
      for (const rise of rises(side)) {
        expect(levelAt(facing, rise)).toBe(false);
        expect(rise - (facing.edges.findLast((edge) => edge <= rise) ?? 0)).toBeGreaterThan(0.002);
      }
    }
  }
});

Deno.test("a stepper makes each step at its rate, within the A4988's timing", async () => {
  await using board = await openBoard();
  const axis = board.stepper({ step: 2, dir: 4, rate: 1000 });
  const trace = board.trace([2, 4], "120ms");
  axis.moveTo(30);
  await board.flush();
  expect(axis.state.position).toBe(30);
  axis.moveBy(-130, 5000);
  const [step, dir] = (await trace).channels, steps = pulses(step);
  expect(steps.map(({ start }) => +levelAt(dir, start - 200e-9)).join(""))
    .toBe("1".repeat(30) + "0".repeat(130));
  expect(Math.min(...steps.map(({ width }) => width))).toBeGreaterThan(1e-6);
  expect(steps[29].start - steps[0].start).toBeCloseTo(29 / 1000, 4);
  expect(steps[159].start - steps[30].start).toBeCloseTo(129 / 5000, 4);
  expect(axis.state).toEqual({ kind: "stepper", position: -100, target: -100, rate: 5000 });
});

Deno.test("four steppers and a servo share their timer", async () => {
  await using board = await openBoard();
  const rates = [5000, 4321, 3000, 777], pins = [2, 4, 6, 8];
  const axes = pins.map((step, i) => board.stepper({ step, dir: step + 1, rate: rates[i] }));
  board.servo(12).set(90);
  await board.sleep("30ms");
  const { channels } = await traceOf(board, [...pins, 12], "150ms", () => {
    for (const [i, axis] of axes.entries()) axis.moveTo(Math.round(rates[i] / 10));
  });
  for (const [i, rate] of rates.entries()) {
    const steps = rises(channels[i]);
    expect(steps).toHaveLength(Math.round(rate / 10));
    expect((steps.length - 1) / (steps.at(-1)! - steps[0]) / rate).toBeCloseTo(1, 2);
  }
  const widths = channels[4].edges.slice(+channels[4].initial);
  for (const { width } of pulses({ ...channels[4], edges: widths })) {
    expect(Math.abs(width - 1472e-6)).toBeLessThan(10e-6);
  }
});

Deno.test("a stepper that is made safe stops, is disabled, and knows where it is", async () => {
  await using board = await openBoard();
  const axis = board.stepper({ step: 2, dir: 4, enable: 7, rate: 2000 });
  await board.flush();
  const trace = board.trace([2, 7], "80ms");
  axis.moveTo(1e6);
  await board.sleep("30ms");
  board.allOff();
  const { channels: [step, enable], end } = await trace, position = rises(step).length;
  expect(position).toBeGreaterThan(50);
  expect(step.edges.at(-1)).toBeLessThan(end - 0.03);
  expect([enable.initial, enable.edges.length]).toEqual([true, 2]);
  expect(axis.state).toMatchObject({ position, target: position });
});

testWith(sigrok, "sigrok counts a stepper's position", async () => {
  await using board = await openBoard();
  const axis = board.stepper({ step: 2, dir: 4, rate: 2000 });
  await board.flush();
  const trace = await traceOf(board, [2, 4], "15ms", () => axis.moveTo(-12));
  const decoder = "stepper_motor:step=pin_2:dir=pin_4";
  // It notes each position when the next step leaves it, so the last is missing.
  expect(await decodeWithSigrok(trace, decoder, "stepper_motor=position"))
    .toEqual(Array.from({ length: 11 }, (_, i) => `${-1 - i} steps`));
});
