import { existsSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import { join } from "@std/path";
import { expect, openLink } from "gridbench";
import { runProgram } from "../../../bench/support/processes.ts";
import { ServedTerminal } from "../../../hw/emulator/served_terminal.ts";
import { emulateOnTerminal } from "../../../hw/emulator/terminal_bridge.ts";
import { cli, readUntil, scratchFolder, startCli } from "../../support/cli.ts";
import { testWith, tool, unix } from "../../support/tools.ts";
import { avrGcc, compile } from "./rig.ts";

const pyserial = tool("/usr/lib/python3/dist-packages/serial", "python3-serial");
const python = (script, ...args) => runProgram("/usr/bin/python3", ["-c", script, ...args]);

/** Asks for the firmware's name, and waits for the reply's start. */
const ASK_NAME = `
import serial, sys
port = serial.Serial(sys.argv[1], 57600, timeout=60)
port.write(bytes.fromhex("f079f7"))
print(port.read_until(bytes.fromhex("f079"))[-2:].hex(), port.read_until(b"\\xf7")[2:-1:2].decode())
`;

testWith(pyserial, "emulate serves one client after another, and cleans up on Ctrl-C", async () => {
  const link = join(scratchFolder(), "the uno");
  const child = startCli(["emulate", "--link", link]);
  try {
    const [, path] = await readUntil(child.stdout, /^(.*)\n/);
    expect(Deno.readLinkSync(link)).toBe(path);
    for (const device of [path, link, link]) {
      expect(await python(ASK_NAME, device)).toMatch(/^f079 gridbench/);
    }
  } finally {
    child.kill("SIGINT");
    await child.stdin.close();
  }
  expect((await child.output()).code).toBe(130);
  expect(() => Deno.lstatSync(link)).toThrow(Deno.errors.NotFound);
});

testWith(pyserial, "a client that dies leaves no lock and no old output behind", async () => {
  const terminal = new ServedTerminal();
  const open =
    "import fcntl, os, select, sys; fd = os.open(sys.argv[1], os.O_RDWR | os.O_NOCTTY)\n";
  const state = `${open}
print(fcntl.ioctl(fd, 0x80045440, b"1234")[0], len(select.select([fd], [], [], 0)[0]))`;
  await python(`${open}fcntl.ioctl(fd, 0x540c); os.write(fd, b"x")`, terminal.path);
  while (terminal.read(1).length === 0) await terminal.waitForInput(50);
  terminal.write(Uint8Array.of(1, 2, 3));
  // Another test's child process holds our descriptors for a moment as it starts.
  while (!terminal.tidyUp()) await delay(10);
  expect(await python(state, terminal.path)).toBe("0 0\n");
  terminal.close();
});

testWith(avrGcc, "a client's rate counts, and without one the firmware's is taken", async () => {
  const firmware = await compile("int main(void) { for (;;) { put(0xfd); _delay_ms(5); } }");
  await using board = await emulateOnTerminal({ firmware });
  expect(await runProgram("od", ["-An", "-tx1", "-N2", board.path])).toBe(" fd fd\n");
  const link = await openLink(board.path, { baud: 115_200 });
  // At twice the rate each bit is sampled twice, which makes 0xfd 0xe6.
  let heard = [];
  for (let tries = 0; tries < 1000 && !heard.includes(0xe6); tries++) heard = await link.read(30);
  expect([...heard]).toContain(0xe6);
  await link.close();
});

testWith(unix, "emulated time never runs ahead of the wall clock", async () => {
  const start = performance.now();
  await using board = await emulateOnTerminal();
  await new Promise((resolve) => board.clock.after(0.2, resolve));
  expect(board.clock.now()).toBeLessThanOrEqual((performance.now() - start) / 1000 + 1e-6);
});

testWith(unix, "--link replaces a stale link, and never a user's file", async () => {
  const folder = scratchFolder({ notes: "mine" });
  const stale = join(folder, "stale");
  Deno.symlinkSync("/dev/pts/99999", stale);
  const board = await emulateOnTerminal({ link: stale });
  expect(Deno.readLinkSync(stale)).toBe(board.path);
  await board.close();
  expect(existsSync(stale)).toBe(false);

  const { code, stdout, stderr } = await cli(["emulate", "--link", "notes"], { cwd: folder });
  expect([code, stdout]).toEqual([2, ""]);
  expect(stderr).toContain("Cannot make the link notes: something else has that name");
  expect(Deno.readTextFileSync(join(folder, "notes"))).toBe("mine");
  await expect(emulateOnTerminal({ hex: "a.hex" })).rejects.toThrow('Cannot use "hex"');
});
