import { join } from "@std/path";
import { expect } from "gridbench";
import { cli, readUntil, scratchFolder, startCli } from "../support/cli.ts";
import { FREEZE } from "../support/freeze.ts";
import { testWith, unix } from "../support/tools.ts";

const HEAD = 'import { expect, scenario } from "gridbench";\n';
const outcomes = (stdout: string) =>
  JSON.parse(stdout).scenarios.map(({ outcome }: { outcome: string }) => outcome);

testWith(
  unix,
  "a failure shows its line, seed, messages and screen, and a command that repeats it",
  async () => {
    const cwd = scratchFolder({
      "l'été 1.ts": `${HEAD}scenario("it's $HOME too", () => {});
      scenario("it's $HOME", (bench) => {
        const game = bench.game({ map: "#@%#" });
        game.move("east");
        game.pickUp();
        expect(bench.param("wanted", 2)).toBe(game.turn);
      });`,
    });
    const { code, stdout } = await cli(["run", "l'été 1.ts", "--seed", "7", "--set", "wanted=3"], {
      cwd,
    });
    expect(code).toBe(1);
    for (
      const part of [".ts:7:", "seed 7", "You pick up an apple.", "#.@#", "1 passed, 1 failed"]
    ) {
      expect(stdout).toContain(part);
    }
    const [, recording] = stdout.match(/recording: (.*)/)!;
    expect(JSON.parse(Deno.readTextFileSync(join(cwd, recording))).format).toContain("recording");

    const [, pasted] = stdout.match(/reproduce: (.*)/)!;
    const again = await new Deno.Command("sh", { args: ["-c", `${pasted} --json`], cwd }).output();
    expect(JSON.parse(new TextDecoder().decode(again.stdout)).scenarios)
      .toMatchObject([{ name: "it's $HOME", outcome: "failed", seed: 7, params: { wanted: 3 } }]);
    const reports = [...Deno.readDirSync(join(cwd, ".gridbench/reports"))];
    expect(reports.filter(({ name }) => name.endsWith(".json"))).toHaveLength(2);
  },
);

testWith(unix, "a loop that freezes the process takes no other scenario with it", async () => {
  const cwd = scratchFolder({
    "a.ts": `${HEAD}scenario("before", () => console.table([1]));
      scenario("frozen", { timeout: "10ms" }, async () => { await 0; ${FREEZE} });
      scenario("after", () => console.log("not on stdout"));`,
  });
  const { code, stdout } = await cli(["run", "a.ts", "--json"], { cwd });
  expect([code, outcomes(stdout)]).toEqual([1, ["passed", "error", "passed"]]);
});

testWith(
  unix,
  "Ctrl-C stops a game that never yields, runs its clean-up and exits 130",
  async () => {
    const cwd = scratchFolder({
      "a.ts": `${HEAD}scenario("busy", async (bench) => {
        bench.defer(() => console.log("cleaned up"));
        const game = bench.game({ map: "#@#" });
        await 0;
        console.error("looping");
        for (;;) game.pickUp();
      });
      scenario("never reached", () => {});`,
    });
    const child = startCli(["run", "a.ts"], { cwd });
    await readUntil(child.stderr, /looping/);
    child.kill("SIGINT");
    await child.stdin.close();
    const { code, stdout } = await child.output();
    expect(code).toBe(130);
    expect(new TextDecoder().decode(stdout)).toMatch(/cleaned up[^]*1 not run/);
  },
);

Deno.test("no scenario, no match and a --set that nothing reads each exit 2", async () => {
  const cwd = scratchFolder({
    "none.ts": "",
    "a.ts": `${HEAD}scenario("eat", (bench) => bench.param("nutrition", 50));`,
  });
  const cases = [
    [["none.ts"], "declares no scenario"],
    [["a.ts", "--filter", "drink"], '"eat"'],
    [["a.ts", "--set", "nutriton=30"], 'Did you mean "nutrition"'],
  ];
  for (const [args, why] of cases) {
    const { code, stderr } = await cli(["run", ...args], { cwd });
    expect(code).toBe(2);
    expect(stderr).toContain(why);
  }
});

Deno.test("a script sees its project's imports, but always the running gridbench", async () => {
  const cwd = scratchFolder({
    "deno.jsonc": `{ // Ours needs a package of this name too.
      "imports": { "color-name": "./lib/own.ts", "gridbench": "./elsewhere/mod.ts", } }`,
    "lib/own.ts": "export const own = 42;",
    "in/a_test.ts": `${HEAD}import { own } from "color-name";
      scenario("own", (bench) => { bench.game().screen(); expect(own).toBe(42); });`,
  });
  const run = await cli(["run", "in/a_test.ts", "--json"], { cwd });
  expect(outcomes(run.stdout)).toEqual(["passed"]);
  expect((await cli(["test"], { cwd })).code).toBe(0);
  const input = 'import { own } from "color-name"\nown';
  expect((await cli(["repl"], { cwd, input })).stdout).toBe("42\n");
});
