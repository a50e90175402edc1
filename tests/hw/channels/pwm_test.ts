import { expect } from "gridbench";
import {
  decodeWithSigrok,
  openBoard,
  pulses,
  rises,
  sigrok,
  traceOf,
} from "../../support/board.ts";
import { testWith } from "../../support/tools.ts";

Deno.test("PWM has the Arduino core's frequencies and duties on every pin", async () => {
  await using board = await openBoard();
  for (const pin of [3, 5, 6, 9, 10, 11]) {
    board.pwm(pin).set(64 / 255);
    const { frequency, duty } = await board.capture(pin, "20ms");
    const fast = pin === 5 || pin === 6;
    expect(frequency).toBeCloseTo(fast ? 976.563 : 490.196, 2);
    expect(duty).toBeCloseTo(fast ? 0.25 : 0.251, 3);
  }
});

Deno.test("a PWM frequency is what the pin has, and what the state says", async () => {
  await using board = await openBoard();
  const cases = [[9, "20kHz", 20_000], [10, 50, 50], [3, "25k", 25_000], [
    11,
    3900,
    16e6 / 8 / 510,
  ]];
  for (const [pin, asked, real] of cases as [number, number, number][]) {
    const channel = board.pwm(pin, { frequency: asked, light: false });
    channel.set("30%");
    const { frequency, duty } = await board.capture(pin, 5 / real);
    expect(frequency).toBeCloseTo(real, 1);
    expect(channel.state.frequency).toBeCloseTo(real, 6);
    expect(duty).toBeCloseTo(0.3, 2);
    board.remove(channel);
  }
  board.pwm(9).set(0.5);
  expect((await board.capture(9, "10ms")).frequency).toBeCloseTo(490.196, 2);
  expect(board.warnings).toEqual([]);
});

testWith(sigrok, "sigrok reads the duty that was set", async () => {
  await using board = await openBoard();
  board.pwm(9, { frequency: "10kHz" }).set("37.5%");
  await board.sleep("1ms");
  const duties = await decodeWithSigrok(await board.trace(9, "1ms"), "pwm", "pwm=duty-cycle");
  expect([...new Set(duties)]).toEqual(["37.500000%"]);
});

Deno.test("0 and 1 hold the pin still, and active low turns both round", async () => {
  await using board = await openBoard();
  const lamp = board.pwm(6), anode = board.pwm(9, { activeLow: true });
  for (const level of [0, 1, 0]) {
    lamp.set(level);
    anode.set(level);
    await board.sleep("5ms");
    const { channels } = await board.trace([6, 9], "5ms");
    expect(channels).toMatchObject([{ initial: !!level, edges: [] }, {
      initial: !level,
      edges: [],
    }]);
  }
});

Deno.test("gamma raises the level to its power", async () => {
  await using board = await openBoard();
  board.pwm(9, { gamma: 2.2 }).set(0.5);
  expect((await board.capture(9, "10ms")).duty).toBeCloseTo(0.5 ** 2.2, 2);
});

Deno.test("a fade rises evenly for its time, and a set cuts it short", async () => {
  await using board = await openBoard();
  const lamp = board.pwm(9);
  const trace = await traceOf(board, [9], "250ms", () => lamp.fade(0.8, "200ms"));
  const seen = pulses(trace.channels[0]);
  expect(seen.length).toBeGreaterThan(100);
  for (const { start, width } of seen) {
    const ideal = 0.8 * Math.min(1, (start - trace.start) / 0.2);
    expect(Math.abs(width * 490.196 - ideal)).toBeLessThan(0.11); // A step is 20 ms, or 0.08.
  }
  expect(lamp.state.level).toBe(0.8);
  lamp.fade(0, "10s");
  await board.sleep("30ms");
  lamp.set(0.2);
  expect((await board.capture(9, "50ms")).duty).toBeCloseTo(0.2, 2);
  expect(lamp.state.level).toBe(0.2);
});

Deno.test("an RGB LED gives each pin its part of the colour, and fades", async () => {
  await using board = await openBoard();
  const led = board.rgb({ red: 9, green: 10, blue: 11 });
  const parts = async () => {
    const duties = [];
    for (const pin of [9, 10, 11]) duties.push((await board.capture(pin, "10ms")).duty);
    return duties.map((duty) => Math.round(duty * 255));
  };
  led.set("chocolate");
  expect(await parts()).toEqual([210, 105, 30]);
  led.fade("#08f", "60ms");
  await board.flush();
  expect(await parts()).toEqual([0, 0x88, 0xff]);
  expect(led.state.colour).toBe(0x0088ff);
});

Deno.test("a light under 100 Hz is warned of", async () => {
  await using board = await openBoard();
  board.pwm(9, { name: "lamp", frequency: 60 });
  await board.flush();
  expect(board.warnings).toEqual(['"lamp" runs at 60 Hz: a light flickers below 100 Hz']);
});

Deno.test("a haptic pattern has its pulses, scaled by the strength", async () => {
  await using board = await openBoard();
  const motor = board.haptic(6);
  const { channels: [pin] } = await traceOf(board, [6], "220ms", () => motor.play("double"));
  expect(pin.edges.map((edge) => Math.round((edge - pin.edges[0]) * 1e3))).toEqual([
    0,
    50,
    130,
    180,
  ]);
  expect(motor.history.map(({ state }) => state.pattern)).toEqual(["double", null]);

  board.haptic(9, { strength: 0.6, patterns: { hum: [["50%", "1s"]] } }).play("hum");
  expect((await board.capture(9, "20ms")).duty).toBeCloseTo(0.3, 2);
});

Deno.test("a new channel does not disturb the one that shares its timer", async () => {
  await using board = await openBoard();
  board.pwm(9).set(0.5);
  await board.sleep("5ms");
  const { channels: [pin] } = await traceOf(board, [9], "20ms", () => board.pwm(10));
  const starts = rises(pin);
  expect(starts.length).toBeGreaterThan(8);
  for (const [i, start] of starts.entries()) expect(start - starts[0]).toBeCloseTo(i * 2.04e-3, 6);
});
