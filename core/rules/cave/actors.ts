import { attack } from "../../components/battle.ts";
import { defineComponent } from "../../engine/component.ts";
import { STEPS } from "../../grid/directions.ts";

/** Steps in a random direction, and attacks the player if that is where the step leads. */
export const wanderer = defineComponent({
  name: "wanderer",
  groups: ["actor"],
  defaults: {},
  act(owner, _state, game) {
    const [dx, dy] = game.rng.pick(STEPS);
    const x = owner.x + dx, y = owner.y + dy;
    if (game.level.creatureAt(x, y) === game.player) attack(game, owner, game.player);
    else if (game.level.isFree(x, y)) game.step(owner, x, y);
  },
});

/** Now and then grows another of its kind on a free neighbouring cell. */
export const spreader = defineComponent({
  name: "spreader",
  groups: ["actor"],
  defaults: { chance: 0.02, spreadsLeft: 5 },
  act({ x, y, template }, state, game) {
    if (state.spreadsLeft <= 0 || !game.rng.chance(state.chance)) return;
    const step = game.rng.take(STEPS.filter(([dx, dy]) => game.level.isFree(x + dx, y + dy)));
    if (!step) return;
    state.spreadsLeft--;
    game.level.place(game.create(template), x + step[0], y + step[1]);
  },
});
