// A creature that is killed leaves a corpse, which feeds 75.
import { expect, scenario } from "gridbench";

// The newt has nowhere to go but into the hero.
const map = `
  ####
  #@:#
  ####`;

scenario("a killed newt leaves a corpse to eat", (bench) => {
  const game = bench.game({ map });
  while (game.entities("newt").length > 0) game.move("east");
  expect(game.entities("corpse").map(({ name }) => name)).toEqual(["newt corpse"]);
  bench.snapshot("after the fight", game, { colours: true });

  game.move("east");
  game.pickUp();
  game.eat("corpse");
  expect(game.player.fullness).toBe(500 - game.turn + 75);
});

scenario("a drop rate of 0 leaves none", (bench) => {
  const game = bench.game({ map, templates: { newt: { corpseDropper: { dropRate: 0 } } } });
  while (game.entities("newt").length > 0) game.move("east");
  expect(game.entities("corpse")).toEqual([]);
});
