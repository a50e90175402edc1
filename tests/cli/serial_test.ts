import { join } from "@std/path";
import { expect } from "gridbench";
import type { Link } from "../../hw/links/link.ts";
import { text } from "../hw/link_bench/streams.ts";
import { readExactly, terminalPair } from "../hw/links/terminal_pair.ts";
import { cli, scratchFolder } from "../support/cli.ts";
import { startInTerminal } from "../support/terminal.ts";
import { testWith, unix } from "../support/tools.ts";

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

testWith(unix, "damage exits 1, with the exact counts as JSON", async () => {
  const harm = (byte: number, at: number) => at === 300 ? [] : [at === 900 ? byte ^ 1 : byte];
  expect(await onEcho(["--bytes", "2000"], harm))
    .toMatchObject({ code: 1, result: { clock: "wall", lost: 1, corrupted: 1, extra: 0 } });
});

testWith(unix, "an unplugged port exits 3, with the partial result", async () => {
  const { code, stderr, result } = await onEcho(["--duration", "1h"], (byte, at, far) => {
    if (at === 100_000) far.close();
    return [byte];
  });
  expect([code, result.ended, result.lost]).toEqual([3, "disconnected", 0]);
  expect(result.bytesReceived).toBeGreaterThan(30_000);
  expect(stderr).toContain("unplugged");
});

testWith(unix, "a terminal shows progress, and Ctrl-C gives the partial result", async () => {
  await using terminal = startInTerminal(["serial", "--duration", "1h"]);
  await terminal.waitFor(/░ +\d+% 5\.\d+ kB\/s/);
  terminal.type("\x03");
  await terminal.waitFor(/0 lost[^]*Partial result/);
  expect(await terminal.exited()).toBe(130);
  expect(terminal.screen()).not.toContain("░");
});

/** Runs the command on a port, with `serve` at its far end until the command has ended. */
async function onPort(args: string[], serve: (far: Link) => Promise<unknown>, cwd?: string) {
  await using pair = terminalPair();
  using _held = Deno.openSync(pair.path);
  const serving = serve(pair.far).catch(() => {});
  const { code, stdout, stderr } = await cli(["serial", pair.path, "--json", ...args], { cwd });
  await pair.far.close();
  await serving;
  return { code, stderr, result: JSON.parse(stdout) };
}

testWith(unix, "a stream is started, saved and reported, and its gap exits 1", async () => {
  const cwd = scratchFolder(), heard = [];
  const stream = text(Array.from({ length: 900 }, (_, n) => `n=${n < 500 ? n : n + 7}\n`).join(""));
  const { code, result } = await onPort([
    ...["--mode", "listen", "--send", "go\\x21\\r", "--bytes", `${stream.length}`],
    ...["--save", "kept é.txt", "--report-file", "report.json", "--timeout", "30s"],
  ], async (far) => {
    heard.push(...await readExactly(far, 4));
    await far.write(stream);
  }, cwd);
  expect([code, result.lines.count, result.lines.lost, result.lost]).toEqual([1, 900, 7, null]);
  expect(heard).toEqual([...text("go!\r")]);
  expect(Deno.readFileSync(join(cwd, "kept é.txt"))).toEqual(stream);
  const [entry] = JSON.parse(Deno.readTextFileSync(join(cwd, "report.json"))).scenarios;
  expect(entry.measurements.find(({ passed }) => !passed))
    .toMatchObject({ name: "lines lost", value: 7 });
  expect(entry.series).toEqual({ settings: { baud: 57_600 }, intervals: result.intervals });
});

testWith(unix, "bytes that a full port never took are neither sent nor lost", async () => {
  let echoed = 0, waiting = 0;
  const { code, result } = await onPort(["--duration", "1h", "--window", "32KiB"], async (far) => {
    while (echoed < 200_000) {
      const bytes = await far.read(Infinity);
      echoed += bytes.length;
      await far.write(bytes);
    }
    // What the terminal holds is what left the host and got no answer. Closing ends the wait.
    far.close = ((close) => async () => {
      for (let bytes; (bytes = await far.read(0.1).catch(() => [])).length > 0;) {
        waiting += bytes.length;
      }
      await close();
    })(far.close.bind(far));
  });
  expect([code, result.ended, result.lost]).toEqual([3, "silent", waiting]);
  expect(result.bytesSent).toBe(result.bytesReceived + waiting);
  expect(result.notes.join()).toContain("never left this host");
});

Deno.test("a value that could be misread exits 2 before the device is touched", async () => {
  const { code, stderr } = await cli(["serial", "absent", "--baud", "115,200"]);
  expect([code, stderr]).toEqual([2, expect.stringContaining("one number or several")]);
});
