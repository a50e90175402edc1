// How often does the hero starve if an apple gives 30?
//
//   gridbench sweep scripts/balance_sweep.ts --seeds 1..200 --set apple=30,50,70
//
// A seed fails when its hero starves, so the pass rate answers the question.
import { caveBot, expect, scenario } from "gridbench";

scenario("the hero does not starve", (bench) => {
  const nutrition = bench.param("apple", 50);
  const turns = bench.param("turns", 1500);
  const game = bench.game({ rules: "cave", templates: { apple: { edible: { nutrition } } } });

  while (!game.over && game.turn < turns) game.act(caveBot(game));

  bench.measure("turns survived", game.turn, { better: "higher" });
  bench.measure("fullness at the end", game.player.fullness);
  expect(game.player.causeOfDeath).not.toBe("starvation");
});
