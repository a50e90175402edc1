// A melon is four bites of 35, and each bite takes a turn.
import { expect, scenario } from "gridbench";

scenario("a melon lasts four bites", (bench) => {
  const game = bench.game({ map: "#@#", player: { carrying: ["melon"] } });

  game.eat("melon");
  expect(game.player.inventory.map(({ name }) => name)).toEqual(["partly eaten melon"]);

  for (let bite = 2; bite <= 4; bite++) game.eat("melon");
  expect(game.player.inventory).toEqual([]);
  expect(game.player.fullness).toBe(500 + 4 * (35 - 1));
});

scenario("a bite too many chokes the hero", (bench) => {
  const game = bench.game({ map: "#@#", player: { fullness: 965, carrying: ["melon"] } });

  game.eat("melon");
  expect(game.player.alive).toBe(true); // Exactly 1000 is safe.

  game.eat("melon");
  expect(game.player.causeOfDeath).toBe("choking");
});
