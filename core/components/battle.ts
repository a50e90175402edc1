import { checkEntity, checkGame } from "../engine/arguments.ts";
import { atLeast, type Component, defineComponent } from "../engine/component.ts";
import type { Entity } from "../engine/entity.ts";
import type { Game } from "../engine/faces.ts";
import { health, hurt } from "./health.ts";
import { announce } from "./tones.ts";

/** What a creature brings to a fight. A `speed` of 200 gives two goes for the usual one. */
export const battle: Component<{ attack: number; defence: number; speed: number }> =
  defineComponent({
    name: "battle",
    defaults: { attack: 1, defence: 0, speed: 100 },
    check: ({ speed }) => atLeast(0, { speed }),
    speed: (state) => state.speed,
  });

/** The combat resolver of rules that name no other. */
export function rollDamage(attacker: Entity, target: Entity, game: Game): number {
  checkEntity(attacker);
  checkEntity(target);
  checkGame(game);
  const margin = (attacker.find(battle)?.attack ?? 0) - (target.find(battle)?.defence ?? 0);
  return 1 + Math.floor(game.rng.next() * Math.max(0, margin));
}

/** One blow, by the rules' resolver. */
export function attack(game: Game, attacker: Entity, target: Entity): void {
  checkGame(game);
  checkEntity(attacker);
  checkEntity(target);
  const damage = (game.rules.damage ?? rollDamage)(attacker, target, game);
  const missed = damage === 0, result = missed ? "." : ` for ${damage}.`;
  if (attacker === game.player) {
    game.say(`You ${missed ? "miss" : "hit"} ${target.describe("the")}${result}`);
  } else if (target === game.player) {
    const who = attacker.describe("the", true);
    if (missed) game.say(`${who} misses you.`);
    else announce(game, `${who} hits you${result}`, "bad");
  }
  game.emit("attack", { attacker, target, damage });
  if (!missed && target.has(health)) hurt(game, target, damage, attacker.name, attacker);
  for (const slot of attacker.slots) {
    if (!missed && target.alive) slot.component.struck?.(attacker, slot.view, game, target);
  }
}
