// Firmata builds as they differ from ours.
import { expect } from "gridbench";
import { wallClock } from "../../../hw/links/clock.ts";
import { openLink } from "../../../hw/open_link.ts";
import { Bench } from "../../../runner/bench.ts";
import { altered, openBoard } from "../../support/board.ts";
import { standardFirmata, standardFirmataHex } from "../../support/standard_firmata.ts";
import { testWith } from "../../support/tools.ts";

testWith(
  standardFirmata,
  "on a board that is not reset, a run leaves other pins alone",
  async () => {
    const link = await openLink(`uno:${await standardFirmataHex()}`), probe = link.probe!;
    const run = async (act) => {
      const kept = altered(link, { close: () => Promise.resolve() });
      await using board = await openBoard(link.name, () => Promise.resolve(kept));
      act(board);
      await board.flush();
    };
    const relays = (board) => [6, 7].map((pin) => board.relay(pin, { activeLow: true }));
    await run(relays);
    const edges = [];
    for (const pin of [4, 6, 7]) probe.watch(pin, () => edges.push(pin));
    await run((board) => board.digital(4).on());
    // Nor does a relay that is open close for a moment when it is set up again.
    await run(relays);
    expect([edges, probe.level(6), probe.level(7)]).toEqual([[4, 4], true, true]);
    await link.close();
  },
);

/**
 * A stand-in for ConfigurableFirmata 3 on a chip with 24 pins, of which pin n is analog channel n.
 * It is written from that library's source: it keeps no state for a servo, and drops its writes.
 * It also ignores any mode for pin 23.
 */
function configurable({ capabilities = true, analog = true, reports = true, baud = 57_600 } = {}) {
  const pins = Array.from({ length: 24 }, (_, pin) => pin), modes = [], sent = [];
  const answers = {
    0x79: () => [0x79, 3, 3, 67, 0, 70, 0],
    0x6b: () => [0x6c, ...capabilities ? pins.flatMap(() => [1, 1, 2, 12, 4, 14, 0x7f]) : []],
    0x69: () => analog && [0x6a, ...pins],
    0x6d: (pin) => [0x6e, pin, modes[pin] ?? 0, 0],
    0x64: (channel, on) => on && reports && [0x6f, channel, 0, channel],
  };
  const unread = [];
  let now = 0, wake = () => {};
  const link = {
    name: "esp32",
    // A question takes 10 ms, and time passes a hundred times as fast while the host waits.
    clock: {
      kind: "emulated",
      realTime: true,
      now: () => now,
      after: (seconds, then) => wallClock.after(seconds / 100, () => (now += seconds, then())),
    },
    line: { baud: 57_600 },
    configure: (line) => Promise.resolve(void Object.assign(link.line, line)),
    write(bytes) {
      const [command, first, ...data] = bytes.subarray(+(bytes[0] === 0xf7));
      sent.push([...bytes]);
      now += 0.01;
      if (command === 0xf4 && first !== 23) modes[first] = data[0];
      const answer = command === 0xf0 && answers[first]?.(...data);
      if (answer) unread.push(...link.line.baud === baud ? [0xf0, ...answer, 0xf7] : [0x80, 0x78]);
      return Promise.resolve(wake());
    },
    async read(_, signal) {
      signal.onabort = () => wake();
      if (unread.length === 0) await new Promise((resolve) => wake = resolve);
      return Uint8Array.from(unread.splice(0));
    },
    close: () => Promise.resolve(),
  };
  return Object.assign(openBoard("esp32", () => Promise.resolve(link)), { sent, link });
}

Deno.test("analog channels above 15 are asked for and read by sysex, each its own", async () => {
  const opening = configurable();
  await using board = await opening;
  const inputs = [board.analogInput("A18"), board.analogInput(19)];
  await board.flush();
  expect(inputs.map(({ value }) => value)).toEqual([18 * 128 / 4095, 19 * 128 / 4095]);
  // 0xC0 + 18 would turn on the reports of digital port 2.
  expect(opening.sent.filter(([command]) => command >> 4 === 0xd)).toEqual([]);
});

Deno.test("an analog input that gets no value is an error, and not 0", async () => {
  await using board = await configurable({ reports: false });
  await expect(board.analogInput("A18").read()).rejects.toThrow(
    "CF on esp32 sends no value for A18",
  );
});

Deno.test("an empty capability reply and a missing analog map are named", async () => {
  await expect(configurable({ capabilities: false })).rejects.toThrow("CF lists no pins");
  await using board = await configurable({ analog: false });
  board.digital(4).on();
  await board.flush();
  expect(() => board.analogInput("A0")).toThrow("gives no map of its analog pins");
});

Deno.test("a servo whose writes the firmware drops is an error, and is released", async () => {
  await using board = await configurable();
  const door = board.servo(9, { name: "door" });
  door.set(30);
  await expect(board.flush()).rejects.toThrow('Cannot turn servo "door": CF on esp32 dropped');
  expect(door.state.angle).toBe(null);
});

Deno.test("a mode that the firmware ignores is an error", async () => {
  await using board = await configurable();
  board.relay(23);
  await expect(board.flush()).rejects.toThrow("Cannot set up pin 23: esp32 ignored its mode");
});

Deno.test("garbage at 57,600 baud leads to 115,200 without the wait for a boot", async () => {
  const opening = configurable({ baud: 115_200 });
  await using _board = await opening;
  expect([opening.link.line.baud, opening.link.clock.now() < 2]).toEqual([115_200, true]);
});

Deno.test("bytes from before the reset do not make it speak at a wrong rate to a booting board", async () => {
  const link = await openLink("uno"), rates = [], { clock } = link;
  const booting = altered(link, {
    // On the emulator, the announcement comes at once, as if it had waited in a USB bridge.
    clock: altered(clock, { kind: "wall" }),
    write: (bytes) => clock.now() < 3 ? Promise.resolve() : link.write(bytes),
    configure: (line) => (rates.push(line.baud), link.configure(line)),
  });
  await using board = await openBoard("uno", () => Promise.resolve(booting));
  expect([board.firmware, rates]).toEqual(["gridbench", []]);
});

Deno.test("a board is opened at the rate that the script or the run names", async () => {
  const firstRate = async (settings, ...args) => {
    const bench = new Bench({ seed: 1, device: "loop", ...settings }), rates = [];
    bench.events.on("link", ({ line }) => rates.push(line.baud));
    await expect(bench.board(...args)).rejects.toThrow("it only echoes");
    await bench.close();
    return rates[0];
  };
  expect(await firstRate({ baud: 9600 })).toBe(9600);
  expect(await firstRate({ baud: 9600 }, { baud: "19.2k" })).toBe(19_200);
  expect(await firstRate({}, "loop", { baud: 4800 })).toBe(4800);
  const bench = new Bench({ seed: 1, device: "uno" });
  await bench.board();
  await expect(bench.board({ baud: 9600 })).rejects.toThrow("it is connected at 57600");
  await expect(bench.board({ rate: 9600 })).rejects.toThrow('"rate" as an option of a board');
  await bench.close();
});
