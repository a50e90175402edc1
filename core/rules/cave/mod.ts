import { battle } from "../../components/battle.ts";
import { corpseDropper, dropCorpses } from "../../components/corpse_dropper.ts";
import { edible, foodConsumer } from "../../components/food.ts";
import { health } from "../../components/health.ts";
import { inventory } from "../../components/inventory.ts";
import { sight } from "../../components/sight.ts";
import { Level } from "../../engine/level.ts";
import type { Rules } from "../../engine/rules.ts";
import { generateCave } from "../../generators/cave.ts";
import { climb, drop, eat, move, pickUp } from "./actions.ts";
import { spreader, wanderer } from "./actors.ts";
import { legend, templates, tiles } from "./things.ts";

const WORLD = { levels: 6, width: 100, height: 48, monsters: 15, items: 15 };

/** Six levels of caves, with hunger, food and corpses. */
export const cave: Rules = {
  name: "cave",
  tiles,
  templates,
  legend,
  components: [
    health,
    battle,
    sight,
    inventory,
    foodConsumer,
    edible,
    corpseDropper,
    wanderer,
    spreader,
  ],
  systems: [dropCorpses],
  actions: {
    move,
    pickUp,
    drop,
    eat,
    wait: () => true,
    ascend: (game) => climb(game, "up"),
    descend: (game) => climb(game, "down"),
  },
  generate(game, depth, rng) {
    const { width, height } = WORLD;
    const level = new Level(depth, width, height, tiles);
    level.tiles.set(generateCave(width, height, rng));
    const free = [...level.tiles.keys()].filter((index) => level.tiles[index]);
    const takeCell = (): [number, number] => {
      const index = rng.take(free)!;
      return [index % width, Math.floor(index / width)];
    };
    const [x, y] = takeCell();
    if (depth > 1) level.setTile(x, y, "stairs up");
    if (depth < WORLD.levels) level.setTile(...takeCell(), "stairs down");
    for (const [kind, count] of [["creature", WORLD.monsters], ["item", WORLD.items]] as const) {
      for (let made = 0; made < count; made++) {
        level.place(game.create(game.templates.randomName(kind, rng)), ...takeCell());
      }
    }
    return { level, start: { x, y } };
  },
};
