// The hero starts with 500 fullness and loses 1 a turn.
import { expect, scenario } from "gridbench";

scenario("a hero who only waits starves on turn 500", (bench) => {
  const game = bench.game({ map: "#@#" });
  const stages: [number, string][] = [];
  game.on("hunger", ({ to }) => stages.push([game.player.fullness, to]));

  game.until(() => game.over);

  expect(stages).toEqual([[250, "Hungry"], [50, "Starving"]]);
  expect(game.turn).toBe(500);
  expect(game.player.causeOfDeath).toBe("starvation");
});

scenario("an apple buys 50 more turns", (bench) => {
  const game = bench.game({ map: "#@%#" });
  game.move("east");
  game.pickUp();
  game.eat("apple");

  game.until(() => game.over);

  bench.measure("life", game.turn, { min: 550, max: 550, unit: "turns" });
});
