// However a script ends on Windows, its motor stops. The judge is the emulated board's pins.
import { expect } from "gridbench";
import { until } from "../support/board.ts";
import { readUntil } from "../support/cli.ts";
import { standardFirmataHex } from "../support/standard_firmata.ts";
import { pluggedUno } from "./far_ends.ts";
import { CHECKOUT, type Checks, DENO, finish, GRIDBENCH, type Wine, WORK } from "./wine.ts";

/** Only the script's own clean-up raises it, and only after an await. */
const PARKED_PIN = 12;
const SCRIPT = `import { scenario } from "gridbench";
scenario("drive", async (bench) => {
  const board = await bench.board(), parked = board.digital(${PARKED_PIN});
  bench.defer(async () => {
    await new Promise((resolve) => setTimeout(resolve, 300));
    parked.on();
    await board.flush();
  });
  board.motor({ in1: 4, in2: 8, pwm: 5 }).set(1);
  board.relay(7, { activeLow: true }).on();
  await board.flush();
  console.log("is running");
  if (bench.param("freeze", false)) for (;;) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
  await bench.sleep("50s");
});
scenario("later", () => console.log("went on"));`;

/** IN1, the speed pin and the active-low relay. */
const PINS = [4, 5, 7], RUNNING = [true, true, false], SAFE = [false, false, true];

/** Starts a command in a console of its own, and waits until its motor runs. */
async function startMotor(wine: Wine, probe, command: string[], folder = "plain") {
  await wine.write({
    "plain\\drive_test.ts": SCRIPT,
    "project\\drive_test.ts": `import "mine";\n${SCRIPT}`,
    "project\\mine.ts": "",
    "project\\deno.json": '{ "imports": { "mine": "./mine.ts" } }',
  });
  const child = wine.spawn(["console", ...command], {
    cwd: `${WORK}\\${folder}`,
    env: { GRIDBENCH_DEVICE: "COM1" },
  });
  await readUntil(child.stdout, /is running/);
  const levels = () => PINS.map((pin) => probe.level(pin));
  expect(levels()).toEqual(RUNNING);
  return { child, levels };
}

const gridbench = (command: string) => [...GRIDBENCH, command, "drive_test.ts", "--device", "COM1"];
const DENO_TEST = [DENO, "test", "-A", "--no-check", "--config", `${CHECKOUT}\\deno.json`];
const CTRL_C = "c";

const STOPS = {
  "Ctrl-C in run": [gridbench("run"), "plain"],
  "Ctrl-C in run, in a project with its own imports,": [gridbench("run"), "project"],
  "Ctrl-C in test": [gridbench("test"), "plain"],
  "Ctrl-C in test, in a project with its own imports,": [gridbench("test"), "project"],
  "Ctrl-C in plain deno test": [[...DENO_TEST, "drive_test.ts"], "plain"],
} as const;

export const safetyChecks: Checks = {
  ...Object.fromEntries(
    Object.entries(STOPS).map(([stop, [command, folder]]) => [
      `${stop} cleans up, stops the motor and exits with 130`,
      async (wine: Wine) => {
        // This firmware has no watchdog, which would hide a host that left the motor on.
        await using uno = await pluggedUno(wine, await standardFirmataHex());
        let parked = false;
        const { child, levels } = await startMotor(wine, uno.probe, [...command], folder);
        uno.probe.watch(PARKED_PIN, (_, high) => parked ||= high);
        const { code, stdout } = await finish(child, CTRL_C);
        expect({ code, parked, levels: levels() }).toEqual({
          code: 130,
          parked: true,
          levels: SAFE,
        });
        expect(stdout).not.toContain("went on");
      },
    ]),
  ),

  async "a frozen script keeps its motor until Ctrl-C, and then the watchdog stops it"(wine) {
    await using uno = await pluggedUno(wine);
    const command = [...gridbench("run"), "--set", "freeze=true"];
    const { child, levels } = await startMotor(wine, uno.probe, command);
    const since = uno.clock.now();
    await until(() => uno.clock.now() > since + 1.5);
    expect(levels()).toEqual(RUNNING);
    expect(await finish(child, CTRL_C))
      .toMatchObject({ code: 130, stderr: expect.stringContaining("never yields") });
    await until(() => !uno.probe.level(5) && uno.probe.level(7));
    expect(levels()).toEqual(SAFE);
  },
};
