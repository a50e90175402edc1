import { join } from "@std/path";
import { createGame, expect } from "gridbench";
import { cli, readUntil, scratchFolder, startCli } from "../support/cli.ts";
import { FREEZE } from "../support/freeze.ts";
import { testWith, unix } from "../support/tools.ts";

const HEAD = 'import { scenario } from "gridbench";\n';

Deno.test("each bad ending fails alone, in the JUnit file and in the report", async () => {
  const cwd = scratchFolder({
    "tests/fixtures/[a] b_test.ts": `${HEAD}
      scenario("frozen", { timeout: "10ms" }, async (bench) => {
        bench.defer(() => console.log("cleaned up"));
        await 0;
        ${FREEZE}
      });
      scenario("no device", (bench) => bench.board("./ttyAbsent"));
      scenario("<odd> & \\x1b[31m", (bench) => bench.measure("nothing\\x00", NaN));
      scenario("fine", () => {});`,
  });
  const { code, stdout } = await cli(["test", "--junit", "j.xml", "--report-file", "r.json"], {
    cwd,
  });
  expect(code).toBe(3);
  expect(stdout).toContain("cleaned up");
  const read = (name: string) => Deno.readTextFileSync(join(cwd, name));
  expect(JSON.parse(read("r.json")).scenarios.map(({ outcome }) => outcome))
    .toEqual(["error", "error", "failed", "passed"]);
  expect(read("j.xml")).toContain('tests="4" failures="3"');
  expect(read("j.xml")).toContain("&lt;odd&gt; &amp; ");
  expect(stdout + read("j.xml")).not.toMatch(/[^\P{Cc}\n]/u);
});

Deno.test("under CI a missing snapshot fails, until --update stores it", async () => {
  const cwd = scratchFolder({
    "a_test.ts": `${HEAD}scenario("view", (bench) => bench.snapshot("start", bench.game()));`,
  });
  const code = async (...args: string[]) => (await cli(args, { cwd, env: { CI: "true" } })).code;
  expect(await code("test")).toBe(1);
  expect(await code("test", "--update")).toBe(0);
  expect(await code("run", "a_test.ts")).toBe(0);
  expect(await code("run", "a_test.ts", "--seed", "2")).toBe(1);
});

Deno.test("recordings run as tests, shared out among the shards", async () => {
  const game = createGame({ map: "#@..#" });
  game.move("east");
  game.move("east");
  const recording = JSON.stringify(game.recording());
  const cwd = scratchFolder({
    "a.recording.json": recording,
    "b.recording.json": recording.replace("east", "west"),
  });
  const first = await cli(["test", "--shard", "1/2"], { cwd });
  expect([first.code, /a\.recording\.json \.\.\. ok/.test(first.stdout)]).toEqual([0, true]);
  const second = await cli(["test", "--shard", "2/2"], { cwd });
  expect(second.code).toBe(1);
  expect(second.stdout).toMatch(/at turn 1[^]*replay b\.recording\.json/);
});

Deno.test("--filter may pick a plain Deno.test", async () => {
  const cwd = scratchFolder({ "a_test.ts": 'Deno.test("plain", () => {});' });
  expect((await cli(["test", "--filter", "plain"], { cwd })).code).toBe(0);
  expect((await cli(["test", "--filter", "other"], { cwd })).code).toBe(2);
});

Deno.test("finding no scenario is an error", async () => {
  for (const files of [{}, { "a_test.ts": "" }]) {
    const { code, stderr } = await cli(["test"], { cwd: scratchFolder(files) });
    expect(code).toBe(2);
    expect(stderr).toContain("Cannot find a scenario");
  }
});

testWith(unix, "--watch runs a test file that is added later", async () => {
  const cwd = scratchFolder({ "a_test.ts": `${HEAD}scenario("the first", () => {});` });
  const child = startCli(["test", "--watch"], { cwd });
  await readUntil(child.stdout, /1 passed/);
  Deno.writeTextFileSync(join(cwd, "b_test.ts"), `${HEAD}scenario("the second", () => {});`);
  await readUntil(child.stdout, /the second[^]*2 passed/);
  child.kill("SIGTERM");
  expect((await child.status).code).toBe(130);
  await Promise.all([child.stdout.cancel(), child.stderr.cancel(), child.stdin.close()]);
});

Deno.test("stored snapshots that nothing takes are named, and kept", async () => {
  const stored = '# gridbench snapshots, format 1\n\n## "a" "kept"\n|x\n\n## "a" "old"\n|y\n\n' +
    '## "b" "other"\n|z\n\n## "gone" "view"\n|z\n';
  const cwd = scratchFolder({
    "a_test.ts": `${HEAD}scenario("a", (bench) => bench.snapshot("kept", "x"));
      scenario("b", (bench) => bench.snapshot("other", "z"));`,
    "__snapshots__/a_test.ts.snap": stored,
  });
  const { code, stdout } = await cli(["test"], { cwd });
  expect([code, stdout.match(/(?<=The snapshot ).*(?= in )/g)])
    .toEqual([0, ['"a" "old"', '"gone" "view"']]);
  expect(Deno.readTextFileSync(join(cwd, "__snapshots__/a_test.ts.snap"))).toBe(stored);
});
