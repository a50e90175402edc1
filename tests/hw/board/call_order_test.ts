// Orders of calls that must not leave an output on. Only the pins are believed.
import { expect } from "gridbench";
import { openBoard, pulses } from "../../support/board.ts";
import { standardFirmata, standardFirmataHex } from "../../support/standard_firmata.ts";
import { testWith } from "../../support/tools.ts";

const high = (board, ...pins: number[]) => pins.filter((pin) => board.link.probe.level(pin));
/** Waiting on the clock alone leaves the queue still, as a script that is exiting does. */
const stall = (board) => new Promise((resolve) => board.link.clock.after(0.02, resolve));

Deno.test("a call on a removed channel does not take back its safe state", async () => {
  await using board = await openBoard();
  const motor = board.motor({ in1: 4, in2: 8, pwm: 5 }), relay = board.relay(7);
  motor.set(1);
  relay.on();
  await board.flush();
  for (const channel of [motor, relay]) {
    board.remove(channel);
    expect(() => channel.makeSafe()).toThrow("no longer on the board");
  }
  await board.flush();
  expect(high(board, 4, 5, 7)).toEqual([]);
});

Deno.test("stop after allOff or makeSafe leaves a stepper disabled", async () => {
  await using board = await openBoard();
  const stepper = board.stepper({ step: 2, dir: 4, enable: 7 });
  stepper.moveTo(1000);
  await board.sleep("10ms");
  stepper.makeSafe();
  stepper.stop();
  await board.flush();
  expect(high(board, 7)).toEqual([7]);
});

Deno.test("allOff sends no LED frame to a relay that has taken over a strip's pin", async () => {
  await using board = await openBoard();
  const leds = board.leds(7, { width: 2 });
  await board.flush();
  board.remove(leds);
  board.relay(7, { activeLow: true });
  await board.flush();
  board.allOff();
  await stall(board);
  expect(high(board, 7)).toEqual([7]);
});

Deno.test("off and toggle end a pulse that has begun, and those behind it", async () => {
  await using board = await openBoard();
  const relay = board.relay(7);
  for (const end of [() => relay.off(), () => relay.toggle()]) {
    const trace = board.trace(7, "100ms");
    relay.pulse("10s");
    relay.pulse("10ms");
    await board.sleep("20ms");
    end();
    expect(pulses((await trace).channels[0]).map(({ width }) => width < 0.025)).toEqual([true]);
  }
});

Deno.test("a listener cannot turn an output on while the board closes", async () => {
  const board = await openBoard(), idle = board.digital(13), lamp = board.pwm(6);
  board.onChange(() => idle.set(lamp.state.level === 0));
  lamp.set(1);
  await board.flush();
  await board.close();
  expect(high(board, 6, 13)).toEqual([]);
});

testWith([standardFirmata], "StandardFirmata's outputs end up off", async ({ step }) => {
  await using board = await openBoard(`uno:${await standardFirmataHex()}`);
  const relay = board.digital(7), latch = board.solenoid(12, { maxOn: "20ms" });
  const motor = board.motor({ in1: 2, in2: 4, pwm: 5 });

  await step("when listeners throw during a pulse or at maxOn", async () => {
    const errors = [], fail = () => JSON.parse("");
    latch.on();
    relay.pulse("5ms");
    relay.pulse("5ms");
    const stops = [board.onChange(fail), board.onWarning(fail)];
    for (let i = 0; i < 8; i++) await board.sleep("30ms").catch((error) => errors.push(error.name));
    for (const stop of stops) stop();
    expect([errors[0], high(board, 7, 12)]).toEqual(["SyntaxError", []]);
  });

  await step("when a pulse ends between two messages of a motor on its port", async () => {
    const link = board.link!, { write } = link;
    link.write = async (bytes) => void await Promise.all([write.call(link, bytes), stall(board)]);
    motor.set(1);
    await board.flush();
    // Each write now takes 20 ms, and coasting takes three.
    relay.pulse("50ms");
    await board.sleep(0);
    motor.coast();
    await board.flush();
    link.write = write;
    expect(high(board, 2, 4, 5, 7)).toEqual([]);
  });

  await step("but not at boot, which an active-low PWM load is warned of", async () => {
    board.pwm(6, { activeLow: true });
    await board.flush();
    expect(board.warnings.at(-1)).toMatch(/"pwm 6" is active low.* whenever it boots/);
  });

  await step("by allOff's own bytes, for a channel that was just removed", async () => {
    motor.set(1);
    await board.flush();
    board.remove(motor);
    board.allOff();
    await stall(board);
    expect(high(board, 2, 5)).toEqual([]);
  });
});
