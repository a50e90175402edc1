import * as fc from "fast-check";
import { expect } from "gridbench";
import { decodeTimestamps } from "../../../hw/board/edge_timestamps.ts";
import { emulateOnTerminal } from "../../../hw/emulator/terminal_bridge.ts";
import type { PinProbe } from "../../../hw/links/link.ts";
import { openLink } from "../../../hw/open_link.ts";
import { altered, openBoard, traceOf } from "../../support/board.ts";
import { testWith, unix } from "../../support/tools.ts";

/** An emulated board whose pins the host cannot see, as with a real one. */
async function blindBoard() {
  const link = await openLink("uno");
  const board = await openBoard("uno", () => Promise.resolve(altered(link, { probe: undefined })));
  return Object.assign(board, { exact: link.probe! });
}

function watch(probe: PinProbe, pin: number): number[] {
  const edges: number[] = [];
  probe.watch(pin, (time) => edges.push(time));
  return edges;
}

/** The spread of the differences between two lists of times, which need not share a zero. */
function spread(times: readonly number[], exact: number[]): number {
  expect(times).toHaveLength(exact.length);
  const errors = times.map((time, i) => time - exact[i]);
  return Math.max(...errors) - Math.min(...errors);
}

testWith(unix, "through a pseudo-terminal, timestamps match the exact edges", async () => {
  await using emulation = await emulateOnTerminal();
  await using board = await openBoard(emulation.path);
  const lamp = board.pwm(6), relay = board.relay(7), exact = watch(emulation.probe, 6);
  const trace = board.trace([6, 7], "2s");
  lamp.set(0.3);
  relay.pulse("50ms");
  // The board ends this pulse and the host the PWM, so only that depends on the machine's load.
  await board.sleep("100ms");
  lamp.set(0);
  const { channels: [pwm, contact], resolution, clock } = await trace;
  expect([resolution, clock]).toEqual([4e-6, "wall"]);
  expect(pwm.edges.length).toBeGreaterThan(10);
  expect(spread(pwm.edges, exact.slice(0, pwm.edges.length))).toBeLessThan(20e-6);
  expect(pwm.edges.length).toBeGreaterThanOrEqual(exact.filter((t) => t < exact[0] + 1.9).length);
  expect(contact.edges[1] - contact.edges[0]).toBeCloseTo(0.05, 3);
});

Deno.test("timestamps hold at the highest frequency, beside a servo and a busy link", async () => {
  await using board = await blindBoard();
  const lamp = board.pwm(3, { frequency: 1195 }), exact = watch(board.exact, 3);
  const door = board.servo(9);
  const trace = board.trace(3, "700ms");
  lamp.set(0.4);
  for (let angle = 0; angle < 60; angle++) {
    door.set(angle);
    await board.sleep("2ms");
  }
  await board.sleep("100ms");
  const { channels: [{ edges }], start, end } = await trace;
  const within = exact.filter((time) => time < edges.at(-1)! + 100e-6);
  expect(edges.length).toBeGreaterThan(1600);
  expect(spread(edges, within.slice(-edges.length))).toBeLessThan(20e-6);
  expect(Math.abs(edges[0] - exact[0])).toBeLessThan(1e-3);
  expect(end - start).toBeCloseTo(0.7, 9);
});

Deno.test("capture gives the known answers from timestamps alone", async () => {
  await using board = await blindBoard();
  board.pwm(11).set(64 / 255);
  board.servo(9).set(90);
  const pwm = await board.capture(11, "100ms"), servo = await board.capture(9, "300ms");
  expect(pwm.frequency).toBeCloseTo(490.196, 0);
  expect(pwm.duty).toBeCloseTo(0.251, 2);
  expect(servo.frequency).toBeCloseTo(50, 1);
  expect(Math.abs(servo.high.max - 1472e-6)).toBeLessThan(12e-6);
  board.digital(13).on();
  expect(await board.capture(13, "400ms")).toMatchObject({ periods: 0, duty: 1, resolution: 4e-6 });
});

Deno.test("pins that change together are timed together", async () => {
  await using board = await blindBoard();
  const pins = [3, 9], exact = pins.map((pin) => watch(board.exact, pin));
  const lamps = pins.map((pin) => board.pwm(pin));
  const trace = board.trace(pins, "800ms");
  lamps[0].set(0.5);
  lamps[1].set(0.1);
  lamps[1].fade(0.9, "600ms");
  await board.sleep("650ms");
  board.allOff();
  for (const [i, { edges }] of (await trace).channels.entries()) {
    expect(spread(edges, exact[i])).toBeLessThan(20e-6);
  }
});

Deno.test("what timestamps cannot follow is refused, and the board goes on", async () => {
  await using board = await blindBoard();
  board.pwm(9, { frequency: "20kHz" }).set(0.5);
  await expect(board.capture(9, "10ms")).rejects.toThrow("20000 Hz, and the firmware's timestamps");
  board.remove(board.channels[0]);

  board.tlc5940().fill(1);
  await expect(board.trace(3, "10ms")).rejects.toThrow("the edges come faster than the link");
  await expect(board.trace(10, "30ms")).rejects.toThrow("a pulse was over before the firmware saw");
  board.allOff();

  const leds = board.leds(2, { width: 100 });
  board.pwm(6).set(0.5);
  await expect(traceOf(board, [6], "50ms", () => leds.set(0, 0, "red"))).rejects.toThrow("WS2812");
  await expect(board.trace(6, "61s")).rejects.toThrow("cover 6 pins and 60 s");
  expect((await board.capture(6, "50ms")).frequency).toBeCloseTo(976.563, 0);
});

Deno.test("damaged records give edges in order, or an error of ours", () => {
  const property = fc.property(fc.array(fc.nat(127), { maxLength: 60 }), (records) => {
    try {
      const [{ edges }] = decodeTimestamps([2, 3], { start: 0, levels: 0, records, outcome: 0 });
      return edges.every((edge, i) => edge >= (edges[i - 1] ?? 0));
    } catch (error) {
      return "fault" in error;
    }
  });
  fc.assert(property, { seed: 6 });
});
