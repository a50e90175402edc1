import { expect } from "gridbench";
import { openBoard, pulses, traceOf } from "../../support/board.ts";

Deno.test("pulses keep their order and their lengths, to a tenth of a millisecond", async () => {
  await using board = await openBoard();
  const relay = board.relay(7);
  const { channels: [pin] } = await traceOf(board, [7], "300ms", () => {
    for (const duration of ["30ms", "5ms", "60ms"]) relay.pulse(duration);
  });
  expect(pin.initial).toBe(false);
  expect(pulses(pin).map(({ width }) => Math.round(width * 1e4))).toEqual([300, 50, 600]);
  expect(relay.state).toEqual({ kind: "relay", on: false, switches: 6 });
  expect(relay.history.map(({ state }) => +state.on)).toEqual([1, 0, 1, 0, 1, 0]);
});

Deno.test("a pulse goes on during a sleep, holds up no other channel, and ends by a flush", async () => {
  await using board = await openBoard();
  const relay = board.relay(7), led = board.digital(13), probe = board.link!.probe!;
  relay.pulse("200ms");
  led.on();
  await board.sleep("50ms");
  expect([probe.level(7), relay.state.on, probe.level(13)]).toEqual([true, true, true]);
  await board.flush();
  expect([probe.level(7), relay.state.on, probe.level(13)]).toEqual([false, false, true]);
});

Deno.test("an active-low relay's pin is never low before it is switched on", async () => {
  await using board = await openBoard();
  // The module's own resistor pulls the line up while the pin is an input.
  board.button(7);
  await board.flush();
  board.remove(board.inputs[0]);
  const setUp = await traceOf(board, [7], "20ms", () => board.relay(7, { activeLow: true }));
  expect(setUp.channels[0]).toMatchObject({ initial: true, edges: [] });
});

Deno.test("an active-low output is low while on, and high again when the board closes", async () => {
  const board = await openBoard(), probe = board.link!.probe!;
  board.relay(7, { activeLow: true }).on();
  await board.flush();
  expect(probe.level(7)).toBe(false);
  await board.close();
  expect(probe.level(7)).toBe(true);
});

Deno.test("a mechanical relay switches 20 times a minute, and always turns off", async () => {
  await using board = await openBoard();
  const relay = board.relay(7, { name: "bell" }), solid = board.relay(8, { solidState: true });
  const { channels } = await traceOf(board, [7, 8], "150ms", () => {
    for (let i = 0; i < 60; i++) for (const one of [relay, solid]) one.set(i % 2 === 0);
  });
  expect(channels.map(({ edges }) => edges.length)).toEqual([20, 60]);
  expect([relay.on(), relay.pulse(), relay.state.switches]).toEqual([false, false, 20]);
  expect(board.warnings).toEqual(['relay "bell" was kept off: it may switch 20 times a minute']);
});

Deno.test("maxOn turns a solenoid off, however often it is turned on again", async () => {
  await using board = await openBoard();
  const latch = board.solenoid(4, { name: "latch", maxOn: "100ms" });
  const trace = board.trace(4, "200ms");
  latch.on();
  await board.sleep("60ms");
  latch.on();
  latch.pulse("90ms");
  const [pulse, ...others] = pulses((await trace).channels[0]);
  expect([pulse.width.toFixed(3), others]).toEqual(["0.100", []]);
  expect(latch.state.on).toBe(false);
  expect(board.warnings).toEqual([
    'solenoid "latch" was turned off: it may be on for 0.1 s (maxOn)',
  ]);
  expect(() => latch.pulse("101ms")).toThrow('Cannot pulse "latch" for 0.101 s');
});

Deno.test("the board itself ends a pulse and maxOn while the host sends nothing", async () => {
  await using board = await openBoard();
  const { probe, clock } = board.link!;
  board.solenoid(4, { maxOn: "100ms" }).on();
  board.relay(7).pulse("100ms");
  await board.sleep("10ms");
  expect([probe!.level(4), probe!.level(7)]).toEqual([true, true]);
  // Waiting on the clock alone leaves the queue still, as a busy script does.
  await new Promise<void>((resolve) => clock.after(0.1, resolve));
  expect([probe!.level(4), probe!.level(7)]).toEqual([false, false]);
});

Deno.test("makeSafe cuts a pulse short, and drops those that wait", async () => {
  await using board = await openBoard();
  const relay = board.relay(7);
  const trace = board.trace(7, "100ms");
  relay.pulse("10s");
  relay.pulse("10ms");
  await board.sleep("20ms");
  relay.makeSafe();
  const seen = pulses((await trace).channels[0]);
  expect(seen).toHaveLength(1);
  expect(seen[0].width).toBeLessThan(0.025);
});

Deno.test("a long synchronous loop leaves a bounded queue, and the right last state", async () => {
  await using board = await openBoard();
  const { probe, clock } = board.link!, start = clock.now();
  const led = board.digital(13), bell = board.digital(7), lamp = board.pwm(6);
  for (let i = 0; i <= 50_000; i++) {
    led.set(i % 2 === 0);
    bell.pulse("1ms");
    lamp.set(i / 50_000);
  }
  await board.flush();
  // Unbounded, the LED's three bytes a switch alone would take 26 s.
  expect(clock.now() - start).toBeLessThan(2);
  expect([13, 7, 6].map((pin) => probe!.level(pin))).toEqual([true, false, true]);
  expect(led.history).toHaveLength(1000);
  expect(board.warnings.join()).toMatch(/drops pulses.*skips switches/);
});
