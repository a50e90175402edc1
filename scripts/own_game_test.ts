// A whole roguelike with no code: its monsters, wand, gear and goal are in games/tombs.json.
//
//   gridbench play scripts/games/tombs.json
import { botFor, expect, loadRules, scenario } from "gridbench";

const rules = await loadRules(new URL("games/tombs.json", import.meta.url));

scenario("the frost wand hurts and slows, three times", (bench) => {
  const game = bench.game({ rules, map: "@......", player: { carrying: ["frost wand"] } });
  const lich = game.spawn("lich", { x: 6, y: 0 });

  for (let zap = 0; zap < 3; zap++) game.use("frost wand", lich);

  expect([lich.get("health").hp, lich.speed]).toEqual([45 - 3 * 6, 50]);
  expect(game.use("frost wand", lich)).toBe(false);
});

scenario("the tombs can be won", (bench) => {
  const game = bench.game({ rules, player: { maxHp: 200 } });

  game.until(() => game.over, 5000, botFor(game));

  expect([game.ending, game.level.depth]).toEqual(["victory", 3]);
});
