// The guards under any order of calls and sleeps. Only the pins' edges are believed.
import * as fc from "fast-check";
import { expect } from "gridbench";
import { openBoard, pulses, traceOf } from "../../support/board.ts";
import { standardFirmata, standardFirmataHex } from "../../support/standard_firmata.ts";
import { testWith } from "../../support/tools.ts";

/** Each pin's times high, as `{ start, end }`, while `act` runs and until the board is closed. */
async function timesHigh(device: string, pins: number[], act) {
  const board = await openBoard(device);
  const spans = pins.map((pin) => {
    const list = [];
    board.link!.probe!.watch(pin, (time, high) => {
      if (high) list.push({ start: time, end: Infinity });
      else if (list.length > 0) list.at(-1).end = time;
    });
    return list;
  });
  await act(board).finally(() => board.close());
  return Object.assign(spans, { warnings: board.warnings });
}

/** How much longer than its time on the pin then stayed off, at the least. */
const leastSpareRest = (spans) =>
  Math.min(...spans.slice(1).map(({ start }, i) => start - 2 * spans[i].end + spans[i].start));

function mostEdgesInAMinute(spans): number {
  const edges = spans.flatMap(({ start, end }) => [start, end]);
  return Math.max(0, ...edges.map((at) => edges.filter((e) => e >= at && e <= at + 60).length));
}

/** Calls for several channels at once. `[name, value]` is a method, or a thing that a script does. */
function scripts(channels: number, calls, longestSleepMs: number, length: number) {
  const sleeps = fc.oneof(fc.nat(5), fc.nat(longestSleepMs / 10), fc.nat(longestSleepMs));
  const call = fc.oneof(
    { weight: 16 * channels, arbitrary: calls },
    { weight: 10, arbitrary: fc.tuple(fc.constant("sleep"), sleeps) },
    { weight: 2, arbitrary: fc.tuple(fc.constant("stall"), sleeps) },
    { weight: channels, arbitrary: fc.tuple(fc.constantFrom("makeSafe", "replace")) },
    { weight: 1, arbitrary: fc.constant(["allOff"]) },
  );
  return fc.array(fc.tuple(fc.nat(channels - 1), call), { minLength: length, maxLength: length });
}

async function play(board, makers, script, { stalls = true } = {}) {
  const channels = makers.map((make) => make(board));
  for (const [index, [name, value]] of script) {
    if (name === "sleep" || name === "stall" && !stalls) await board.sleep(value / 1000);
    // Waiting on the clock alone leaves the queue still, as a busy script does.
    else if (name === "stall") {
      await new Promise((end) => board.link.clock.after(value / 1000, end));
    } else if (name === "allOff") board.allOff();
    else if (name === "replace") {
      board.remove(channels[index]);
      channels[index] = makers[index](board);
    } else channels[index][name](value);
  }
}

const switchCalls = (longestMs: number) =>
  fc.oneof(
    fc.tuple(fc.constantFrom("on", "off", "toggle")),
    fc.tuple(fc.constant("pulse"), fc.integer({ min: 1, max: longestMs }).map((ms) => ms / 1000)),
  );

/** Shrinking a script of this length would take minutes, and the seed already repeats it. */
const check = (scripts, numRuns: number, body) =>
  fc.assert(fc.asyncProperty(scripts, body), { seed: 13, numRuns, endOnFailure: true });

function solenoidsKeepTheirLimits(device: string, numRuns: number, length: number) {
  const pins = [4, 7, 8], ours = device === "uno";
  const makers = pins.map((pin) => (board) => board.solenoid(pin, { maxOn: "80ms" }));
  return check(scripts(3, switchCalls(80), 200, length), numRuns, async (script) => {
    // Only our firmware can end a pulse while the script is busy.
    const run = (board) => play(board, makers, script, { stalls: ours });
    for (const spans of await timesHigh(device, pins, run)) {
      expect(spans.length).toBeGreaterThan(2);
      expect(leastSpareRest(spans)).toBeGreaterThanOrEqual(0);
      // The host's off may wait behind 64 bytes, which take 11 ms, and behind a set-up's queries.
      expect(Math.max(...spans.map(({ start, end }) => end - start)))
        .toBeLessThan(ours ? 0.081 : 0.11);
    }
  });
}

function motorsKeepTheirDeadTime(device: string, numRuns: number, length: number) {
  const wirings = [{ in1: 5, in2: 6 }, { in1: 2, in2: 4, pwm: 3, bridge: "plain" }];
  const makers = wirings.map((pins) => (board) => board.motor({ ...pins, deadTime: "15ms" }));
  const calls = fc.oneof(
    { weight: 4, arbitrary: fc.tuple(fc.constant("set"), fc.constantFrom(-1, -0.4, 0, 0.7, 1)) },
    { weight: 1, arbitrary: fc.constant(["coast"]) },
  );
  return check(scripts(2, calls, 60, length), numRuns, async (script) => {
    const spans = await timesHigh(device, [5, 6, 2, 4], (board) => play(board, makers, script));
    for (const inputs of [spans.slice(0, 2), spans.slice(2)]) {
      const both = inputs.flatMap((list, side) => list.map((span) => ({ ...span, side })))
        .sort((a, b) => a.start - b.start);
      // Both inputs high at once, which is shoot-through, shows as a gap below zero.
      const gaps = both.slice(1)
        .flatMap(({ start, side }, i) => side === both[i].side ? [] : start - both[i].end);
      expect(gaps.length).toBeGreaterThan(1);
      expect(Math.min(...gaps)).toBeGreaterThanOrEqual(0.015);
    }
  });
}

Deno.test("however a solenoid is switched, it keeps to maxOn and rests as long as it was on", () =>
  solenoidsKeepTheirLimits("uno", 8, 600));

Deno.test("however a motor is set, its inputs are both low for the dead time between directions", () =>
  motorsKeepTheirDeadTime("uno", 6, 400));

testWith(
  standardFirmata,
  "the solenoid's and the motor's guards hold on StandardFirmata",
  async () => {
    const device = `uno:${await standardFirmataHex()}`;
    await solenoidsKeepTheirLimits(device, 1, 500);
    await motorsKeepTheirDeadTime(device, 1, 400);
  },
);

Deno.test("however a relay is switched, no minute holds more switches than its limit", async () => {
  const pins = [2, 4, 7, 8], limits = [20, 20, 7, 2];
  const makers = pins.map((pin, i) => (board) =>
    board.relay(pin, i < 2 ? {} : { switchesPerMinute: limits[i] })
  );
  const calls = fc.oneof(switchCalls(200), switchCalls(200), switchCalls(40_000));
  await check(scripts(4, calls, 8000, 700), 2, async (script) => {
    const all = await timesHigh("uno", pins, (board) => play(board, makers, script));
    for (const [index, spans] of all.entries()) {
      expect(mostEdgesInAMinute(spans)).toBeLessThanOrEqual(limits[index]);
    }
    expect(mostEdgesInAMinute(all[0])).toBeGreaterThan(10);
  });
});

Deno.test("a coil that is turned off just before each pulse ends is on half of the time", async () => {
  const all = await timesHigh("uno", [4, 7], async (board) => {
    const pulsed = board.solenoid(4), held = board.solenoid(7);
    for (let tick = 0; tick < 130; tick++) {
      if (tick % 13 === 0) {
        pulsed.off();
        pulsed.pulse("2s");
      }
      held.set(true);
      await board.sleep("150ms");
    }
  });
  for (const spans of all) {
    const on = spans.reduce((sum, { start, end }) => sum + end - start, 0);
    expect(on / 19.5).toBeGreaterThan(0.45);
    expect(on / 19.5).toBeLessThan(0.55);
    expect(leastSpareRest(spans)).toBeGreaterThanOrEqual(0);
  }
  expect(all.warnings).toContain(
    'solenoid "solenoid 4" had to wait: it rests for as long as it was on',
  );
});

Deno.test("pulses that waited count in the minute in which they happen, and no longer", async () => {
  const taken = [];
  const [spans] = await timesHigh("uno", [7], async (board) => {
    const relay = board.relay(7);
    const pulseTimes = (count) => Array.from({ length: count }).filter(() => relay.pulse("20ms"));
    relay.pulse("50s");
    await board.sleep("1s");
    for (const wait of ["60s", "51s", "1s"]) {
      taken.push(pulseTimes(12).length);
      await board.sleep(wait);
    }
  });
  expect([taken, mostEdgesInAMinute(spans)]).toEqual([[9, 0, 10], 20]);
});

Deno.test("a pulse that would begin as maxOn ends does not start the coil again", async () => {
  for (let early = 0; early < 8; early++) {
    const [spans] = await timesHigh("uno", [4], async (board) => {
      const coil = board.solenoid(4, { maxOn: "30ms" });
      coil.on();
      await board.sleep((30 - early) / 1000);
      coil.pulse("20ms");
      await board.sleep("80ms");
    });
    expect(leastSpareRest(spans)).toBeGreaterThanOrEqual(0);
  }
});

Deno.test("off drops an on that waits for a rest", async () => {
  const [spans] = await timesHigh("uno", [4], async (board) => {
    const coil = board.solenoid(4);
    coil.pulse("50ms");
    await board.flush();
    coil.on();
    await board.sleep("10ms");
    coil.off();
    await board.sleep("100ms");
  });
  expect(spans).toHaveLength(1);
});

Deno.test("a relay drops out between two pulses", async () => {
  await using board = await openBoard();
  const relay = board.relay(7);
  const trace = await traceOf(
    board,
    [7],
    "250ms",
    () => [relay.pulse("60ms"), relay.pulse("60ms")],
  );
  const [first, second] = pulses(trace.channels[0]);
  expect(second.start - first.start - first.width).toBeGreaterThanOrEqual(0.05);
});

Deno.test("what moves is warned off pin 13, and an LED is not", async () => {
  await using board = await openBoard();
  const makers = [
    () => board.digital(13),
    () => board.relay(13),
    () => board.solenoid(13),
    () => board.motor({ in1: 12, in2: 13, pwm: 5 }),
  ];
  for (const make of makers) board.remove(make());
  expect(board.warnings.map((warning) => /^(\w+) .* pin 13, .*bootloader/.exec(warning)?.[1]))
    .toEqual(["relay", "solenoid", "motor"]);
});

Deno.test("a new motor on an old one's pins waits out the dead time too", async () => {
  const [forward, reverse] = await timesHigh("uno", [5, 6], async (board) => {
    const make = () => board.motor({ in1: 5, in2: 6, deadTime: "100ms" }), old = make();
    old.set(1);
    await board.flush();
    board.remove(old);
    make().set(-1);
    await board.flush();
  });
  expect(reverse[0].start - forward[0].end).toBeGreaterThanOrEqual(0.1);
});

Deno.test("a relay's minute counts from its edge, even where the off was slow to arrive", async () => {
  const [spans] = await timesHigh("uno", [7], async (board) => {
    const relay = board.relay(7, { switchesPerMinute: 2 }), led = board.digital(13);
    relay.on();
    for (let i = 0; i < 40; i++) led.toggle();
    relay.off();
    await board.sleep("59.9s");
    while (!relay.on()) await board.sleep("1ms");
    await board.flush();
  });
  expect(spans[1].start - spans[0].end).toBeGreaterThan(60);
});
