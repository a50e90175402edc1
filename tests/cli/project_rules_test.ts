import { existsSync } from "node:fs";
import { join } from "@std/path";
import { createGame, expect, saveGame, saveRecording } from "gridbench";
import { namedRules } from "../../cli/project_rules.ts";
import { openRules, rulesFor } from "../../runner/files/open_rules.ts";
import wizard from "../fixtures/rules/wizard.ts";
import { cli, scratchFolder } from "../support/cli.ts";
import { wizardProject } from "../support/own_game.ts";
import { startInTerminal } from "../support/terminal.ts";
import { testWith, unix } from "../support/tools.ts";

const naming = (rules) => JSON.stringify({ gridbench: { rules } });

function prayed() {
  const game = createGame({ rules: wizard });
  game.act({ type: "pray", choice: "luck" });
  return game;
}

Deno.test("a project names its rules once, and then replay and test need no flag", async () => {
  const cwd = wizardProject({
    "package.json": naming(["./other.ts", "./rules.ts"]),
    "other.ts": 'import { extendRules } from "gridbench"; export default extendRules("cave", {});',
  });
  saveRecording(join(cwd, "own.recording.json"), prayed());
  saveRecording(join(cwd, "cave.recording.json"), createGame());
  expect((await cli(["replay", "own.recording.json"], { cwd })).stdout).toContain("as recorded");
  expect((await cli(["test"], { cwd })).stdout).toContain("2 passed");
});

Deno.test("test --rules fails a recording when the rules have changed", async () => {
  const cwd = wizardProject(), path = join(cwd, "rules.ts");
  saveRecording(join(cwd, "own.recording.json"), prayed());
  Deno.writeTextFileSync(path, Deno.readTextFileSync(path).replace("maxHp: 3", "maxHp: 4"));
  const { code, stdout } = await cli(["test", "--rules", "rules.ts"], { cwd });
  expect(code).toBe(1);
  expect(stdout).toMatch(/parts from its recording[^]*replay own.recording.json --rules rules.ts/);
});

Deno.test("a recording cannot make code run, whatever it calls its rules", async () => {
  const cwd = scratchFolder({ "rules.ts": 'Deno.writeTextFileSync("ran", "");' });
  const rules = { name: "./rules.ts", from: "script", module: "./rules.ts" };
  Deno.writeTextFileSync(join(cwd, "r.json"), JSON.stringify({ ...prayed().recording(), rules }));
  const { code, stderr } = await cli(["replay", "r.json"], { cwd });
  expect([code, existsSync(join(cwd, "ran"))]).toEqual([2, false]);
  expect(stderr).toContain("Give their module with --rules");
});

Deno.test("the flag comes before the config, and a config above the project is not read", async () => {
  const cwd = scratchFolder({
    "deno.json": naming("scavenger"),
    "a/b": "",
    "inner/package.json": "{}",
  });
  expect(await namedRules("cave", cwd)).toEqual(["cave"]);
  expect(await namedRules(undefined, join(cwd, "a/b"))).toEqual(["scavenger"]);
  expect(await namedRules(undefined, join(cwd, "inner"))).toEqual([]);
  const misspelt = scratchFolder({ "deno.json": '{ "gridbench": { "rule": "a.ts" } }' });
  await expect(namedRules(undefined, misspelt)).rejects.toThrow('Did you mean "rules"?');
});

Deno.test("a module that gives no rules is refused by its name", async () => {
  const folder = wizardProject({
    "none.ts": "export const a = 1;",
    "half.js": "export default {};",
  });
  const open = (name) => openRules(join(folder, name));
  await expect(open("absent.ts")).rejects.toThrow("absent.ts as rules: no such file");
  await expect(open("none.ts")).rejects.toThrow("none.ts as rules: it has no default export");
  await expect(open("half.js")).rejects.toThrow("half.js: Cannot use these rules: they have no");
  await expect(rulesFor({ name: "witch", from: "script" }, [join(folder, "rules.ts")]))
    .rejects.toThrow('rules.ts has "wizard"');
});

Deno.test("the REPL starts with a module's game, and saves it as a test that passes", async () => {
  const cwd = wizardProject({ "tests/keep": "" });
  const input = 'game.act({ type: "kick", direction: "east" })\nsaveTest("tests/kick")\n';
  await cli(["repl", "--rules", "rules.ts"], { cwd, input });
  expect(Deno.readTextFileSync(join(cwd, "tests/kick_test.ts"))).toContain('from "../rules.ts"');
  expect((await cli(["test"], { cwd })).stdout).toContain("1 passed");
});

testWith(unix, "a module's game resumes, and an error in it is told when play ends", async () => {
  const cwd = wizardProject();
  saveGame(join(cwd, "a.save.json"), prayed());
  const resume = ["play", "--resume", "a.save.json", "--rules"];
  expect((await cli([...resume, "cave"], { cwd })).stderr).toContain('it is a game of "wizard"');
  await using terminal = startInTerminal([...resume, "rules.ts"], { cwd });
  await terminal.waitFor("Welcome back, on turn 1.");
  terminal.type("!");
  await terminal.waitFor("a bug in the rules");
  terminal.type("q");
  expect([await terminal.exited(), terminal.leftChanged()]).toEqual([1, []]);
  expect(terminal.transcript()).toMatch(
    /The rules threw an error: a bug in the rules\n.*rules.ts:\d+/,
  );
});
