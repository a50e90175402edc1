import { join } from "@std/path";
import { expect } from "gridbench";
import type { Link } from "../../hw/links/link.ts";
import { terminalPair } from "../hw/links/terminal_pair.ts";
import { cli, scratchFolder } from "../support/cli.ts";
import { startInTerminal } from "../support/terminal.ts";

/** Runs the command on a port whose far end echoes what `change` makes of each byte. */
async function onEcho(args: string[], change: (byte: number, at: number, far: Link) => number[]) {
  await using pair = terminalPair();
  const { far, path } = pair;
  // A pseudo-terminal's far end cannot be read while nobody holds the near one.
  using _held = Deno.openSync(path);
  const echoing = (async () => {
    for (let at = 0;;) {
      const bytes = [...await far.read(Infinity)];
      await far.write(Uint8Array.from(bytes.flatMap((byte) => change(byte, at++, far))));
    }
  })().catch(() => {});
  const { code, stdout, stderr } = await cli(["serial", path, "--json", ...args]);
  await far.close();
  await echoing;
  return { code, stderr, result: JSON.parse(stdout) };
}

Deno.test("a sweep prints a table and writes CSV, and a missed rate exits 1", async () => {
  const cwd = scratchFolder();
  const { code, stdout, stderr } = await cli([
    ...["serial", "--baud", "250k,0.5M", "--packet", "8,32", "--bytes", "2k", "--min-rate", "30k"],
    ...["--csv", "runs é.csv", "--intervals-csv", "intervals.csv"],
  ], { cwd });
  expect(stdout).toContain("emulated clock");
  expect(stdout).toMatch(/500,000 +32 +(50|49\.9\d) kB\/s +(100\.0|99\.9)% +0 +0 +0/);
  expect([code, stderr.match(/Missed --min-rate 30 kB\/s.* 250000 baud/g)?.length]).toEqual([1, 2]);
  const rows = (name: string) =>
    Deno.readTextFileSync(join(cwd, name)).trim().split("\n").map((row) => row.split(","));
  const [head, ...runs] = rows("runs é.csv");
  expect(runs.map((run) => Math.round(+run[head.indexOf("bytesPerSecond")] / 100)))
    .toEqual([250, 250, 500, 500]);
  expect(rows("intervals.csv").map((row) => row[4])).toEqual([
    "bytes",
    "2000",
    "2000",
    "2000",
    "2000",
  ]);
});

Deno.test("--max-latency measures latency, and passes where it is kept", async () => {
  const { code, stdout } = await cli(["serial", "--max-latency", "1ms", "--count", "9", "--json"]);
  const { latency, clock } = JSON.parse(stdout);
  expect([code, clock, latency.count]).toEqual([0, "emulated", 9]);
  expect(latency.p50).toBeCloseTo(20 / 58_824, 4);
});

Deno.test("damage exits 1, with the exact counts as JSON", async () => {
  const harm = (byte: number, at: number) => at === 300 ? [] : [at === 900 ? byte ^ 1 : byte];
  expect(await onEcho(["--bytes", "2000"], harm))
    .toMatchObject({ code: 1, result: { clock: "wall", lost: 1, corrupted: 1, extra: 0 } });
});

Deno.test("an unplugged port exits 3, with the partial result", async () => {
  const { code, stderr, result } = await onEcho(["--duration", "1h"], (byte, at, far) => {
    if (at === 100_000) far.close();
    return [byte];
  });
  expect([code, result.ended, result.lost]).toEqual([3, "disconnected", 0]);
  expect(result.bytesReceived).toBeGreaterThan(30_000);
  expect(stderr).toContain("unplugged");
});

Deno.test("a terminal shows progress, and Ctrl-C gives the partial result", async () => {
  await using terminal = startInTerminal(["serial", "--duration", "1h"]);
  await terminal.waitFor(/░ +\d+% 5\.\d+ kB\/s/);
  terminal.type("\x03");
  await terminal.waitFor(/0 lost[^]*Partial result/);
  expect(await terminal.exited()).toBe(130);
  expect(terminal.screen()).not.toContain("░");
});

Deno.test("a value that could be misread exits 2 before the device is touched", async () => {
  const { code, stderr } = await cli(["serial", "absent", "--baud", "115,200"]);
  expect([code, stderr]).toEqual([2, expect.stringContaining("one number or several")]);
});
