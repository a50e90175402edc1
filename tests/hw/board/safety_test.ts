import { expect } from "gridbench";
import { emulateOnTerminal } from "../../../hw/emulator/terminal_bridge.ts";
import { openLink } from "../../../hw/open_link.ts";
import { resetBoards } from "../../../runner/supervisor/supervise.ts";
import { altered, openBoard, pulses, until } from "../../support/board.ts";
import { readUntil, scratchFolder, startCli } from "../../support/cli.ts";
import { standardFirmata, standardFirmataHex } from "../../support/standard_firmata.ts";
import { testWith, unix } from "../../support/tools.ts";

const SCRIPT = `
import { scenario } from "gridbench";
scenario("drive", async (bench) => {
  const board = await bench.board(), ending = bench.param("ending", "");
  board.motor({ in1: 4, in2: 8, pwm: 5 }).set(1);
  board.relay(7, { activeLow: true }).on();
  await board.flush();
  console.log("running");
  if (ending === "busy") for (;;) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
  await Deno.stdin.read(new Uint8Array(1));
  if (ending === "throw") throw new Error("oops");
});`;

/** IN1, the speed pin and the active-low relay. */
const RUNNING = [true, true, false], SAFE = [false, false, true];

testWith(unix, "however a script ends, the outputs are left safe", async ({ step }) => {
  await using emulation = await emulateOnTerminal();
  const { probe, clock, path } = emulation, cwd = scratchFolder({ "drive.ts": SCRIPT });
  const levels = () => [4, 5, 7].map((pin) => probe.level(pin));
  const start = async (ending: string) => {
    const child = startCli(["run", "drive.ts", "--device", path, "--set", `ending=${ending}`], {
      cwd,
    });
    await readUntil(child.stdout, /running/);
    expect(levels()).toEqual(RUNNING);
    return child;
  };
  const end = async (child: Deno.ChildProcess) => {
    const { code } = await child.status;
    await Promise.all([child.stdin.abort(), child.stdout.cancel(), child.stderr.cancel()]);
    return code;
  };

  await step("a busy script keeps its motor, and after SIGKILL the watchdog stops it", async () => {
    const child = await start("busy"), since = clock.now();
    try {
      await until(() => clock.now() > since + 1.5);
      expect(levels()).toEqual(RUNNING);
    } finally {
      child.kill("SIGKILL");
      await end(child);
    }
    const killed = clock.now();
    let stopped = NaN;
    probe.watch(5, (time) => stopped = time);
    await until(() => !probe.level(5) && probe.level(7));
    expect(levels()).toEqual(SAFE);
    expect(stopped - killed).not.toBeGreaterThan(1.5);
  });

  for (const [ending, code] of [["return", 0], ["throw", 1], ["Ctrl-C", 130]] as const) {
    await step(ending, async () => {
      const child = await start(ending);
      if (ending === "Ctrl-C") child.kill("SIGINT");
      else await ReadableStream.from([Uint8Array.of(10)]).pipeTo(child.stdin);
      expect([await end(child), levels()]).toEqual([code, SAFE]);
    });
  }
});

Deno.test("a trip makes every kind of output safe, and the script is told once", async () => {
  const link = await openLink("uno"), probe = link.probe!;
  let stopBeats;
  const heartbeat = (byte, seconds) => stopBeats = link.heartbeat!(byte, seconds);
  await using board = await openBoard("uno", () => Promise.resolve(altered(link, { heartbeat })));
  const lamp = board.pwm(6, { activeLow: true }), leds = board.leds(2, { width: 2 });
  const relay = board.relay(7);
  lamp.set(0.5);
  relay.on();
  leds.fill("white");
  board.servo(9).set(10);
  board.tlc5940({ xlat: 12 }).fill(1);
  board.stepper({ step: 4, dir: 5 }).moveTo(1e6);
  await board.sleep("1.2s");
  expect(probe.level(7)).toBe(true);

  // Waiting on the clock alone leaves the queue still, as a suspended process does.
  const wait = (seconds) => new Promise<void>((resolve) => link.clock.after(seconds, resolve));
  const write = link.write, ledEdges = [];
  link.write = () => Promise.resolve();
  stopBeats();
  probe.watch(2, (time) => ledEdges.push(time));
  await wait(1.1);
  let edges = 0;
  for (const pin of [3, 4, 6, 9, 10]) probe.watch(pin, () => edges++);
  await wait(0.05);
  expect([edges, ...[6, 7, 10].map((pin) => probe.level(pin))]).toEqual([0, true, false, true]);
  const zeros = pulses({ name: "", initial: false, edges: ledEdges }).map(({ width }) =>
    width < 6e-7
  );
  expect(zeros).toEqual(new Array(48).fill(true));

  link.write = write;
  await link.write(Uint8Array.of(0xfd)); // The one that the host sent on hearing of the trip.
  await expect(board.flush()).rejects.toThrow("The watchdog of uno has turned every output off");
  expect([lamp.state.level, relay.state.on, leds.state.pixels]).toEqual([0, false, [0, 0]]);
  relay.on();
  await board.flush();
  expect(probe.level(7)).toBe(true);
});

Deno.test("nothing that was queued or under way follows allOff", async () => {
  await using board = await openBoard();
  const { probe, clock } = board.link!;
  const switches = [4, 7, 8].map((pin) => board.digital(pin)), lamp = board.pwm(6);
  await board.flush();
  for (const delay of [0.0005, 0.004, 0.011, 0.0125]) {
    for (let i = 0; i < 61; i++) for (const one of switches) one.toggle();
    lamp.fade(1, "1s");
    let lastRise = 0, calledAt = 0;
    const stops = [4, 6, 7, 8].map((pin) =>
      probe!.watch(pin, (time, high) => lastRise = high ? time : lastRise)
    );
    clock.after(delay, () => (calledAt = clock.now(), board.allOff()));
    await board.sleep("60ms");
    // At most 64 bytes were on their way, which take 11 ms.
    expect(lastRise - calledAt).toBeLessThan(0.011);
    expect([4, 6, 7, 8].filter((pin) => probe!.level(pin))).toEqual([]);
    for (const stop of stops) stop();
  }
});

Deno.test("the link test begins by making the outputs safe", async () => {
  const link = await openLink("uno");
  const send = async (...bytes: number[]) => {
    await link.write(Uint8Array.from(bytes));
    await new Promise<void>((resolve) => link.clock.after(0.02, resolve));
    return link.probe!.level(7);
  };
  await send();
  expect(await send(0xf4, 7, 1, 0xf5, 7, 1)).toBe(true);
  expect(await send(0xf0, 0x01, 0xf7)).toBe(false);
  await link.close();
});

testWith(
  [unix, standardFirmata],
  "what a frozen script left on is reset on StandardFirmata",
  async () => {
    await using emulation = await emulateOnTerminal({ firmware: await standardFirmataHex() });
    const { path, probe, clock } = emulation, link = await openLink(path);
    await until(() => clock.now() > 3);
    await link.write(Uint8Array.of(0x90, 0x10, 0));
    await until(() => probe.level(4));
    await link.close();
    const warnings = await resetBoards([path], { seed: 1, device: path });
    await until(() => !probe.level(4));
    expect(warnings).toEqual([expect.stringMatching(/was reset: its pins are low/)]);
  },
);
