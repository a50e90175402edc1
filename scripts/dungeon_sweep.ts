// Is the dungeon fair? Its bot should win 30% to 70% of all seeds.
//
//   gridbench sweep scripts/dungeon_sweep.ts --seeds 1..1000
//   gridbench sweep scripts/dungeon_sweep.ts --seeds 1..100 --set potion=15,25,35
//
// A death is no failure here: the mean of "won" is the share of wins. A seed fails only if its game
// never ends, which would mean that the sweep measures a stuck bot and not the game.
import { botFor, expect, scenario } from "gridbench";

scenario("the bot goes for the amulet", (bench) => {
  const game = bench.game({
    rules: "dungeon",
    templates: {
      "healing potion": { healing: bench.param("potion", 25) },
      "dragon": { maxHp: bench.param("dragon", 70) },
    },
  });

  expect(game.until(() => game.over, 5000, botFor(game)), "the game ended").toBe(true);

  bench.measure("won", game.ending === "victory" ? 1 : 0);
  bench.measure("level reached", game.level.depth);
  bench.measure("turns", game.turn);
});
