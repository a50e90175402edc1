import { createGame, expect, saveRecording } from "gridbench";
import { cli, scratchFolder } from "../support/cli.ts";

const rulesWith = (line) => `
import { cave, extendRules } from "gridbench";
export default extendRules("cave", {
  name: "mine",
  actions: {
    pickUp(game, action) {
      ${line}
      return cave.actions.pickUp(game, action);
    },
  },
});
export const invariants = { "nobody is \\"rich\\"": (game) => game.player.inventory.length < 2 };
`;

Deno.test("fuzz writes a test that fails as written, and passes once the bug is fixed", async () => {
  const cwd = scratchFolder({ "rules.ts": rulesWith(""), "room.txt": "#####\n#@**#\n#####" });
  const found = await cli(["fuzz", "--rules", "rules.ts", "--map", "room.txt"], { cwd });
  expect(found.code).toBe(1);
  expect(found.stdout).toContain("Shrunk to 4 steps:\n  move east\n  pickUp");
  expect(found.stdout).toContain("Wrote nobody_is_rich_test.ts");
  const failed = await cli(["test"], { cwd });
  expect(failed.code).toBe(1);
  expect(failed.stdout).toContain("is broken after step 4 of 4");

  const fix = "if (game.player.inventory.length > 0) return false;";
  Deno.writeTextFileSync(`${cwd}/rules.ts`, rulesWith(fix));
  expect((await cli(["test"], { cwd })).code).toBe(0);
});

Deno.test("shrink turns a recording into a test, and replaces no file", async () => {
  const checks = "export const invariants = { stays: (game) => game.player.x < 3 };";
  const cwd = scratchFolder({ "checks.ts": checks, "stays_test.ts": "// mine" });
  const game = createGame({ map: "#@..#" });
  game.wait(50);
  game.travelTo({ x: 3, y: 0 });
  saveRecording(`${cwd}/a.json`, game);
  const { stdout } = await cli(["shrink", "a.json", "--invariants", "checks.ts", "--json"], {
    cwd,
  });
  const east = { type: "move", direction: "east" };
  expect(JSON.parse(stdout).bug).toMatchObject({ steps: [east, east], test: "stays_2_test.ts" });
  expect(Deno.readTextFileSync(`${cwd}/stays_test.ts`)).toBe("// mine");
  expect((await cli(["test", "stays_2_test.ts"], { cwd })).stdout).toContain('"stays" is broken');
});
