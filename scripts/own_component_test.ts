// A component is a name, default values and hooks. Templates then use it as data.
import { defineComponent, edible, expect, extendRules, item, scenario } from "gridbench";

const rotting = defineComponent({
  name: "rotting",
  defaults: { lossPerTurn: 1 },
  endTurn(owner, { lossPerTurn }) {
    const food = owner.get(edible);
    food.nutrition = Math.max(0, food.nutrition - lossPerTurn);
  },
});

const rules = extendRules("cave", {
  name: "cave with fish",
  components: [rotting],
  templates: {
    fish: item({ glyph: "f", edible: { nutrition: 100 }, rotting: { lossPerTurn: 5 } }),
  },
});

scenario("a fish feeds less with every turn", (bench) => {
  const game = bench.game({ rules, map: "#@f#", legend: { f: "fish" } });
  game.move("east");
  game.pickUp();
  game.wait(8);
  game.eat("fish");

  // Ten turns took half of the fish, and all eleven took their toll on the hero.
  expect(game.player.fullness).toBe(500 + 50 - 11);
});
