import { join } from "@std/path";
import { createGame, expect, openGame, openRecording, saveRecording } from "gridbench";
import { cli, scratchFolder } from "../support/cli.ts";
import { startInTerminal } from "../support/terminal.ts";
import { testWith, unix } from "../support/tools.ts";

const ROOM = "######\n#@%..#\n######\n";

testWith(unix, "a game is played, left, resumed and replayed on a real terminal", async () => {
  const cwd = scratchFolder({ "room.txt": ROOM });
  {
    await using terminal = startInTerminal(["play", "--map", "room.txt", "--seed", "4"], { cwd });
    expect(await terminal.waitFor(/Not Hungry$/)).toContain("#@%..#");
    const steps = [["\x1b[C", "You see an apple here."], [",", "You pick up an apple."], [
      "e",
      "Eat what?",
    ], ["a", "You eat the apple."]];
    for (const [keys, answer] of steps) {
      terminal.type(keys);
      await terminal.waitFor(answer);
    }
    terminal.resize(50, 12);
    await terminal.waitFor(/^(.*\n){11}(?=.{49}$) Health 40.*Not Hungry$/);
    terminal.type("q");
    expect([await terminal.exited(), terminal.leftChanged()]).toEqual([0, []]);
    expect(terminal.screen()).toContain("You left on turn 3.");
  }
  const save = join(cwd, ".gridbench/saves/cave-4.save.json");
  expect((await openGame(save)).player.fullness).toBe(500 + 50 - 3);
  {
    await using terminal = startInTerminal(["play", "--resume", "--record", "a.recording.json"], {
      cwd,
    });
    await terminal.waitFor("Turn 3");
    terminal.type("l");
    await terminal.waitFor("Turn 4");
    terminal.kill("SIGTERM");
    expect([await terminal.exited(), terminal.leftChanged()]).toEqual([130, []]);
  }
  expect((await openGame(save)).turn).toBe(4);
  await using terminal = startInTerminal([
    "replay",
    "a.recording.json",
    "--watch",
    "--speed",
    "100",
  ], { cwd });
  expect([await terminal.exited(), terminal.leftChanged()]).toEqual([0, []]);
  expect(terminal.output).toContain("action");
  expect(terminal.screen()).toMatch(/#\.\.@\.#[^]*plays as recorded: 4 turns/);
});

testWith(
  unix,
  "Ctrl-C in a game.json's game restores the terminal, and keeps the recording",
  async () => {
    const rules = { rules: "scavenger", templates: { player: { food: 30 } } };
    const cwd = scratchFolder({ "game.json": JSON.stringify(rules) });
    await using terminal = startInTerminal(["play", "game.json", "--record", "r.json"], { cwd });
    await terminal.waitFor(/Food 30$/);
    terminal.type("..\x03");
    expect([await terminal.exited(), terminal.leftChanged()]).toEqual([130, []]);
    expect((await openRecording(join(cwd, "r.json"))).actions).toEqual([{ type: "wait" }, {
      type: "wait",
    }]);
  },
);

Deno.test("play refuses a pipe before it touches a file", async () => {
  const cwd = scratchFolder({ "old.json": "old" });
  const { code, stderr } = await cli(["play", "--record", "old.json"], { cwd });
  expect([code, Deno.readTextFileSync(join(cwd, "old.json"))]).toEqual([2, "old"]);
  expect(stderr).toContain("not a terminal");
});

Deno.test("replay verifies a recording, and names the first turn that differs", async () => {
  const cwd = scratchFolder();
  const game = createGame({ map: "####\n#@.#\n####" });
  game.wait(2);
  game.spawn("rock", { x: 2, y: 1 });
  game.move("east");
  saveRecording(join(cwd, "good.json"), game);
  const good = await cli(["replay", "good.json", "--json"], { cwd });
  expect([good.code, JSON.parse(good.stdout)]).toEqual([0, {
    file: "good.json",
    matches: true,
    turns: 3,
  }]);

  const recording = game.recording();
  const actions = [...recording.actions.slice(0, 2), { type: "wait" }];
  Deno.writeTextFileSync(join(cwd, "bad.json"), JSON.stringify({ ...recording, actions }));
  const bad = await cli(["replay", "bad.json"], { cwd });
  expect(bad.code).toBe(1);
  expect(bad.stdout).toContain(
    "first differs at turn 3:\n  the player's position: recorded (2, 1), now (1, 1)",
  );
});
