import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import { checkEntity, checkGame } from "../engine/arguments.ts";
import { atLeast, type Component, defineComponent } from "../engine/component.ts";
import type { Entity } from "../engine/entity.ts";
import type { Game } from "../engine/faces.ts";
import { announce } from "./tones.ts";

/** Hit points. A template that gives only `hp` or only `maxHp` sets both. */
export const health: Component<{ hp: number; maxHp: number }> = defineComponent({
  name: "health",
  defaults: { hp: 10, maxHp: 10 },
  check: ({ hp, maxHp }) => atLeast(0, { hp, maxHp }),
  setup(state, given) {
    state.hp = given.hp ?? state.maxHp;
    state.maxHp = Math.max(given.maxHp ?? 0, state.hp);
  },
});

function checkAmount(amount: number, what: string): void {
  if (typeof amount === "number" && amount >= 0) return;
  throw new InputError(`Cannot use ${quoted(amount)} as ${what}: give a number, 0 or more`);
}

/** Takes hit points, and kills at 0. */
export function hurt(game: Game, entity: Entity, damage: number, cause: string, by?: Entity): void {
  checkGame(game);
  checkEntity(entity);
  checkAmount(damage, "damage");
  const state = entity.get(health);
  if (!entity.alive) return;
  state.hp = Math.max(0, state.hp - damage);
  game.emit("hurt", { entity, damage, cause });
  if (state.hp <= 0) kill(game, entity, cause, { byDamage: true, killer: by });
}

/** Gives hit points, up to the maximum. */
export function heal(entity: Entity, amount: number): void {
  checkEntity(entity);
  checkAmount(amount, "healing");
  const state = entity.get(health);
  if (entity.alive) state.hp = Math.min(state.maxHp, state.hp + amount);
}

/** Death happens once. The player's body stays on the map, so that the last screen shows it. */
export function kill(
  game: Game,
  entity: Entity,
  cause: string,
  { byDamage = false, killer }: { byDamage?: boolean; killer?: Entity } = {},
): void {
  checkGame(game);
  checkEntity(entity);
  if (killer) checkEntity(killer);
  if (!entity.alive) return;
  entity.world.journal.entityChanges(entity);
  entity.setIdentity(entity.name, String(cause));
  const death = { entity, cause, byDamage, ...killer && { killer } };
  if (entity === game.player) {
    const text = killer ? `You are killed by ${killer.describe("the")}.` : `You die of ${cause}.`;
    announce(game, text, "bad");
  } else if (
    killer === game.player || (entity.level === game.level && game.sees(entity.x, entity.y))
  ) {
    announce(game, `${entity.describe("the", true)} dies.`, "good");
  }
  // The dead still know their place while their hooks run, to leave something there.
  for (const slot of entity.slots) slot.component.died?.(entity, slot.view, game, death);
  if (entity !== game.player) entity.level?.remove(entity);
  for (const slot of killer?.slots ?? []) slot.component.killed?.(killer!, slot.view, game, entity);
  game.emit("death", death);
}
