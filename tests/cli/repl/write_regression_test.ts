import { join } from "@std/path";
import { createGame, expect, extendRules, loadMap } from "gridbench";
import { saveTest } from "../../../cli/repl/write_regression.ts";
import { runScenario } from "../../../runner/run_scenario.ts";
import { loadScenarios } from "../../../runner/scenario.ts";
import { scratchFolder } from "../../support/cli.ts";

async function outcomeOf(path: string) {
  const [scenario] = await loadScenarios(path);
  const { outcome, error } = await runScenario(scenario, { seed: 99, device: "uno" });
  return error?.message ?? outcome;
}

Deno.test("a played game is saved as readable calls, which pass and can fail", async () => {
  const game = createGame({ seed: 5, map: "#######\n#@.%`${#\n#######" });
  for (const direction of ["north", "south", "east", "east"]) game.move(direction);
  game.pickUp();
  game.eat("apple");
  game.wait(3);
  const folder = scratchFolder();
  const path = saveTest(game, join(folder, "first_walk"));
  const source = Deno.readTextFileSync(path);
  expect(path).toBe(join(folder, "first_walk_test.ts"));
  expect(source).toContain('scenario("first walk"');
  expect(source).toContain('game.pickUp();\n  game.eat("apple");\n  game.wait(3);');
  expect(await outcomeOf(path)).toBe("passed");

  Deno.writeTextFileSync(join(folder, "b.ts"), source.replace('eat("apple")', 'drop("apple")'));
  expect(await outcomeOf(join(folder, "b.ts"))).toContain("not equal");
  expect(() => saveTest(createGame(), path)).toThrow("it exists");
  expect(Deno.readTextFileSync(path)).toBe(source);
});

Deno.test("a game with edits or a picture for its map is saved too", async () => {
  const edited = createGame({ rules: "scavenger" });
  edited.spawn("soda");
  const map = await loadMap(new URL("../../../scripts/levels/cellar.xp", import.meta.url));
  for (const game of [edited, createGame({ map })]) {
    game.wait(2);
    expect(await outcomeOf(saveTest(game, join(scratchFolder(), "a")))).toBe("passed");
  }
});

Deno.test("a game under a script's own rules is refused, since the test would lack them", () => {
  const game = createGame({ rules: extendRules("cave", { name: "mine" }), map: "#@#" });
  expect(() => saveTest(game, join(scratchFolder(), "a"))).toThrow("code of your own");
});
