import { defineComponent } from "../engine/component.ts";
import type { Game } from "../engine/game.ts";
import { display } from "./display.ts";

export const corpseDropper = defineComponent({ name: "corpseDropper", defaults: { dropRate: 1 } });

/** The system that leaves a "corpse" item where a corpse dropper died of damage. */
export function dropCorpses(game: Game): void {
  game.on("death", ({ entity, byDamage }) => {
    const dropper = entity.find(corpseDropper);
    if (!byDamage || !dropper || !game.rng.chance(dropper.dropRate)) return;
    const look = { name: `${entity.name} corpse`, colour: entity.get(display).colour };
    game.level.place(game.create("corpse", look), entity.x, entity.y);
  });
}
