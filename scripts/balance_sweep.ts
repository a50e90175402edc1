// How often does the hero starve if an apple gives 30?
//
//   gridbench sweep scripts/balance_sweep.ts --seeds 1..200 --set apple=20,30,50
//
// A seed fails when its hero starves, so the pass rate answers the question.
import { caveBot, expect, scenario } from "gridbench";

scenario("the hero lives on apples", (bench) => {
  const apple = { edible: { nutrition: bench.param("apple", 50) } };
  // With melons and corpses to eat, the apple's value hardly shows.
  const noFood = { edible: { nutrition: 0 } };
  const game = bench.game({
    player: { carrying: ["apple"] },
    templates: { apple, melon: noFood, corpse: noFood },
  });

  // The 500 fullness at the start and one apple of 50 last; a poorer apple needs a second.
  while (!game.over && game.turn < 540) game.act(caveBot(game));

  bench.measure("turns survived", game.turn, { better: "higher" });
  bench.measure("fullness at the end", game.player.fullness, { better: "higher" });
  expect(game.player.causeOfDeath, "the hero starved").not.toBe("starvation");
});
