// However a command ends, a real board is left safe. The stand-in for one is the emulated Uno
// behind a loopback port. Its pin is read just after the connection ends, long before the
// firmware's own watchdog would step in.
import { join } from "@std/path";
import { expect, openLink } from "gridbench";
import { sleep } from "../../hw/links/clock.ts";
import { cli, readUntil, scratchFolder, startCli } from "../support/cli.ts";
import { ROOT, testWith, unix } from "../support/tools.ts";

const PIN = 7;

/** Serves one client, and returns the levels that the pin took. */
async function serve(connection: Deno.Conn, onClosed: () => void): Promise<boolean[]> {
  const link = await openLink("uno", { realTime: true });
  const levels: boolean[] = [];
  link.probe!.watch(PIN, (_, high) => levels.push(high));
  const gone = new AbortController();
  const replies = (async () => {
    while (!gone.signal.aborted) await connection.write(await link.read(Infinity, gone.signal));
  })().catch(() => {});
  await connection.readable.pipeTo(new WritableStream({ write: (bytes) => link.write(bytes) }))
    .catch(() => {});
  onClosed();
  gone.abort();
  await Promise.all([replies, sleep(link.clock, 0.05)]);
  await link.close();
  return levels;
}

function standIn() {
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const sessions: Promise<boolean[]>[] = [];
  const clients = { now: 0, most: 0 };
  (async () => {
    for await (const connection of listener) {
      clients.most = Math.max(clients.most, ++clients.now);
      sessions.push(serve(connection, () => clients.now--));
    }
  })();
  const device = `tcp://127.0.0.1:${listener.addr.port}`;
  return {
    device,
    clients,
    levels: () => Promise.all(sessions),
    [Symbol.dispose]: () => listener.close(),
  };
}

const SWITCH_ON = `board.digital(${PIN}).on(); await board.flush();`;
const script = (ending: string) =>
  `import { scenario } from "gridbench";
  scenario("on", async (bench) => { const board = await bench.board(); ${SWITCH_ON} ${ending} });`;

Deno.test("Deno.exit in a script, and the end of the REPL's input, leave an output off", async () => {
  using board = standIn();
  const cwd = scratchFolder({ "a.ts": script("Deno.exit(9)") });
  expect((await cli(["run", "a.ts", "--device", board.device], { cwd })).code).toBe(9);
  expect((await cli(["repl", "--device", board.device], { input: SWITCH_ON })).code).toBe(0);
  expect(await board.levels()).toEqual([[true, false], [true, false]]);
});

testWith(unix, "Ctrl-C during run or test leaves an output off, and exits 130", async () => {
  const cwd = scratchFolder({ "a_test.ts": script('console.log("is on"); await bench.sleep(50)') });
  for (const command of ["run", "test"]) {
    using board = standIn();
    const child = startCli([command, "a_test.ts", "--device", board.device], { cwd });
    await readUntil(child.stdout, /is on/);
    child.kill("SIGINT");
    await child.stdin.close();
    expect([command, (await child.output()).code]).toEqual([command, 130]);
    expect(await board.levels()).toEqual([[true, false]]);
  }
});

Deno.test("files under plain deno test --parallel take turns on a real device", async () => {
  using board = standIn();
  const source = `import { scenario } from "gridbench";
    scenario("hold", async (bench) => { await bench.link(); await bench.sleep("300ms"); });`;
  const { code } = await new Deno.Command(Deno.execPath(), {
    args: [
      "test",
      "-A",
      "--no-check",
      "--parallel",
      "--config",
      join(ROOT, "deno.json"),
      "a_test.ts",
      "b_test.ts",
    ],
    cwd: scratchFolder({ "a_test.ts": source, "b_test.ts": source }),
    env: { GRIDBENCH_DEVICE: board.device, DENO_JOBS: "2" },
  }).output();
  expect([code, board.clients.most]).toEqual([0, 1]);
  expect(await board.levels()).toHaveLength(2);
});
