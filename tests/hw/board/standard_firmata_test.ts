import { expect } from "gridbench";
import { openLink } from "../../../hw/open_link.ts";
import { altered, openBoard, pulses, traceOf } from "../../support/board.ts";
import { standardFirmata, standardFirmataHex } from "../../support/standard_firmata.ts";
import { testWith } from "../../support/tools.ts";

testWith(standardFirmata, "StandardFirmata", async ({ step }) => {
  const link = await openLink(`uno:${await standardFirmataHex()}`), probe = link.probe!;
  const changes = {};
  await using board = await openBoard(link.name, () => Promise.resolve(altered(link, changes)));
  const relay = board.relay(7, { activeLow: true }), lamp = board.pwm(3), door = board.servo(9);
  const motor = board.motor({ in1: 4, in2: 8, pwm: 11 });

  await step("drives a relay, PWM, a servo and an H-bridge", async () => {
    lamp.set(64 / 255);
    door.set(90);
    motor.set(-0.6);
    const pwm = await board.capture(3, "10ms"), servo = await board.capture(9, "65ms");
    expect(pwm.frequency).toBeCloseTo(490.196, 2);
    expect(pwm.duty).toBeCloseTo(0.251, 3);
    expect(servo.frequency).toBeCloseTo(49.99, 1);
    expect(servo.high.min).toBeCloseTo(1472e-6, 5);
    expect((await board.capture(11, "10ms")).duty).toBeCloseTo(0.6, 2);
    const { channels } = await traceOf(board, [7], "40ms", () => relay.pulse("20ms"));
    expect(pulses(channels[0])[0].width).toBeCloseTo(0.02, 3);
    expect([4, 8, 7].map((pin) => probe.level(pin))).toEqual([false, true, true]);
    expect(board.warnings.join()).toContain("may turn it on whenever it boots");
  });

  await step("reads a button and a knob", async () => {
    const button = board.button(2), knob = board.analogInput("A2"), heard = [];
    button.onChange((pressed) => heard.push(pressed));
    button.simulatePress();
    knob.simulate(0.3);
    await board.flush();
    expect(await knob.read()).toBeCloseTo(0.3, 2);
    expect(heard).toEqual([true, false]);
  });

  await step("says what needs our firmware, and how to flash it", async () => {
    const needs =
      /needs gridbench's firmware, and the board runs StandardFirmata.*\n.*gridbench flash /;
    expect(() => board.stepper({ step: 12, dir: 13 })).toThrow(needs);
    expect(() => board.leds(12, { width: 8 })).toThrow(needs);
    expect(() => board.pwm(5, { frequency: 976 })).toThrow(needs);
    board.remove(lamp);
    expect(() => board.tlc5940({ sin: 12, xlat: 5 })).toThrow(needs);
    changes.probe = undefined;
    await expect(board.capture(11, "10ms")).rejects.toThrow(needs);
    delete changes.probe;
  });

  await step("is made safe by the bytes that allOff hands over at once", async () => {
    relay.on();
    await board.flush();
    board.allOff();
    // Waiting on the clock alone leaves the queue still, as a busy script does.
    const wait = () => new Promise<void>((resolve) => link.clock.after(0.03, resolve));
    await wait();
    let edges = 0;
    for (const pin of [9, 11]) probe.watch(pin, () => edges++);
    await wait();
    expect([edges, ...[4, 8, 9, 11, 7].map((pin) => +probe.level(pin))]).toEqual([
      0,
      0,
      0,
      0,
      0,
      1,
    ]);
  });
});
