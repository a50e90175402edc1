import { type Component, defineComponent } from "../engine/component.ts";
import { display } from "./display.ts";

/** Leaves an item of the template `corpse` on death by damage. `dropRate` is from 0 to 1. */
export const corpseDropper: Component<{ dropRate: number; corpse: string }> = defineComponent({
  name: "corpseDropper",
  defaults: { dropRate: 1, corpse: "corpse" },
  check: ({ dropRate }) =>
    dropRate >= 0 && dropRate <= 1 ? undefined : `dropRate must be from 0 to 1, not ${dropRate}`,
  died(owner, { dropRate, corpse }, game, { byDamage }) {
    if (!byDamage || !owner.level || !game.rng.chance(dropRate)) return;
    const body = game.create(corpse);
    body.name = `${owner.name} corpse`;
    body.get(display).colour = owner.get(display).colour;
    owner.level.place(body, owner.x, owner.y);
  },
});
