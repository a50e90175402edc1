// The commands, as a user on Windows types them.
import { expect } from "gridbench";
import { LAMP_PIN } from "../../cli/demo/wiring.ts";
import { PEER, standIn } from "../hw/ble/stand_in.ts";
import { startBoard } from "../hw/flash/simavr_board.ts";
import { until } from "../support/board.ts";
import { readUntil } from "../support/cli.ts";
import { pluggedUno } from "./far_ends.ts";
import { CHECKOUT, type Checks, DENO, finish, GRIDBENCH, WORK } from "./wine.ts";

/** How Windows records a port, with the class of ports from devguid.h. */
const registryEntry = (instance: string, port: string, name: string, maker: string) => {
  const key = `HKEY_LOCAL_MACHINE\\System\\CurrentControlSet\\Enum\\${instance}`;
  return `[${key}]
"ClassGUID"="{4D36E978-E325-11CE-BFC1-08002BE10318}"
"FriendlyName"="${name} (${port})"
"Mfg"="${maker}"
[${key}\\Device Parameters]
"PortName"="${port}"
`;
};

/** A test file of this checkout for each kind of thing that differs on Windows. */
const SAMPLE_OF_TESTS = [
  "tests/cli/init_test.ts",
  "tests/hw/links/serial_port_test.ts",
  "tests/runner/files_test.ts",
  "tests/runner/testing/discover_test.ts",
];

export const commandChecks: Checks = {
  async "the README's deno task demo passes"(wine) {
    const { code, stdout } = await wine.run([DENO, "task", "demo", "--port", "0"], {
      cwd: CHECKOUT,
    });
    expect([code, stdout]).toEqual([0, expect.stringMatching(/PWM frequency +976\.563/)]);
  },

  async "a sample of the tests passes, and those that need Unix say so"(wine) {
    const { code, stdout } = await wine.run(
      [DENO, "test", "-A", "--no-check", ...SAMPLE_OF_TESTS],
      {
        cwd: CHECKOUT,
      },
    );
    expect(stdout).toMatch(/ok \| [1-9]\d* passed.* \| 0 failed/);
    expect([code, stdout]).toEqual([0, expect.stringContaining("use Linux or macOS) ... ignored")]);
  },

  async "run, test and repl switch a pin of emulate through COM1"(wine) {
    await using uno = await pluggedUno(wine);
    const levels: boolean[] = [];
    uno.probe.watch(7, (_, high) => levels.push(high));
    const input = "board.digital(7).on(); await board.flush();";
    const script = (ending) =>
      `import { scenario } from "gridbench";
      scenario("on", async (bench) => { const board = await bench.board(); ${input} ${ending} });`;
    await wine.write({ "on_test.ts": script(""), "exit.ts": script("Deno.exit(0)") });
    for (
      const command of [["run", "on_test.ts"], ["run", "exit.ts"], ["test", "on_test.ts"], ["repl"]]
    ) {
      const { code } = await wine.run([...GRIDBENCH, ...command, "--device", "COM1"], { input });
      expect([command, code, levels.splice(0)]).toEqual([command, 0, [true, false]]);
    }
  },

  async "pwm COM1 measures Timer 0's 976.56 Hz"(wine) {
    await using _uno = await pluggedUno(wine);
    const { stdout } = await wine.run([...GRIDBENCH, "pwm", "com1:", "--pin", "6", "--json"]);
    expect(JSON.parse(stdout).channels[0].frequency).toBeCloseTo(16e6 / 64 / 256, 0);
  },

  async "flash COM1 writes our firmware through Optiboot, and the board then runs it"(wine) {
    await using board = await startBoard("Uno");
    using _port = wine.plug("COM1", board.path);
    const flashed = await wine.run([...GRIDBENCH, "flash", "COM1", "--json"]);
    expect([flashed.stderr, flashed.code]).toEqual(["", 0]);
    expect(JSON.parse(flashed.stdout)).toMatchObject({ bootloader: "Optiboot", verified: true });
    const input = "board.digital(7).on(); await board.flush();";
    await wine.run([...GRIDBENCH, "repl", "--device", "COM1"], { input });
    await until(() => board.edges("D7") === "10");
  },

  async "ble COM1 sends its packets to a stand-in dongle"(wine) {
    await using dongle = standIn();
    using _port = wine.plug("COM1", dongle.path);
    const target = ["--peer", PEER, "--handle", "1a", "--bytes", "1500", "--timeout", "1min"];
    expect((await wine.run([...GRIDBENCH, "ble", "COM1", ...target])).code).toBe(0);
    expect(dongle.commands.filter((command) => command.includes("WRITE"))).toHaveLength(10);
  },

  async "the dashboard serves its page with a board on COM1, until Ctrl-C"(wine) {
    await using uno = await pluggedUno(wine);
    let edges = 0;
    uno.probe.watch(LAMP_PIN, () => edges++);
    const child = wine.spawn([
      "console",
      ...GRIDBENCH,
      "dashboard",
      "--device",
      "COM1",
      "--port",
      "0",
    ]);
    const [, url] = await readUntil(child.stdout, /Dashboard: (\S+)\s/);
    expect(await (await fetch(url)).text()).toContain("gridbench");
    await until(() => edges > 0);
    expect((await finish(child, "c")).code).toBe(130);
  },

  async "serial loop echoes unharmed"(wine) {
    const { stdout } = await wine.run([
      ...GRIDBENCH,
      "serial",
      "loop",
      "--bytes",
      "4000000",
      "--json",
    ]);
    expect(JSON.parse(stdout)).toMatchObject({ bytesReceived: 4e6, lost: 0, corrupted: 0 });
  },

  async "ports lists the COM ports that the registry holds, with their USB ids"(wine) {
    await wine.write({
      "ports.reg": "REGEDIT4\n" +
        registryEntry("USB\\VID_2341&PID_0043\\7573", "COM12", "Arduino Uno", "Arduino") +
        registryEntry(
          "FTDIBUS\\VID_0403+PID_6001+A50285BIA\\0000",
          "COM4",
          "USB Serial Port",
          "FTDI",
        ),
    });
    await wine.run(["reg", "import", "ports.reg"]);
    const { stdout } = await wine.run([...GRIDBENCH, "ports"]);
    expect(stdout).toMatch(
      /COM4 +0403:6001 +FTDI USB Serial Port +A50285BI .*\n +COM12 +2341:0043 +Arduino Uno +7573 /,
    );
  },

  async "a missing port and a folder in a file's place are named as such"(wine) {
    const errorOf = async (...args: string[]) => {
      const { code, stderr } = await wine.run([...GRIDBENCH, ...args]);
      return `${code} ${stderr}`;
    };
    expect(await errorOf("serial", "COM200")).toMatch(
      /^3 Cannot open COM200: no such port\n.*driver/,
    );
    expect(await errorOf("map", WORK)).toMatch(/^2 Cannot read .*: it is a folder/);
  },
};
