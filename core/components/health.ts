import { defineComponent } from "../engine/component.ts";
import type { Entity } from "../engine/entity.ts";
import type { Game } from "../engine/game.ts";

export const health = defineComponent({
  name: "health",
  defaults: { hp: 10, maxHp: 10 },
  setup(state, given) {
    state.maxHp = given.maxHp ?? state.hp;
    state.hp = given.hp ?? state.maxHp;
  },
});

export function hurt(game: Game, entity: Entity, damage: number, cause: string): void {
  const state = entity.get(health);
  state.hp = Math.max(0, state.hp - damage);
  game.emit("hurt", { entity, damage, cause });
  if (state.hp === 0) kill(game, entity, cause, true);
}

/** Death happens once. The player's body stays on the map, so that the last screen shows it. */
export function kill(game: Game, entity: Entity, cause: string, byDamage = false): void {
  if (!entity.alive) return;
  entity.causeOfDeath = cause;
  if (entity === game.player) {
    game.say(byDamage ? `You are killed by the ${cause}.` : `You die of ${cause}.`);
  } else {
    game.say(`${entity.describe("the", true)} dies.`);
    game.level.remove(entity);
  }
  game.emit("death", { entity, cause, byDamage });
}
