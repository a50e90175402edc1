import { defineComponent } from "../engine/component.ts";
import type { Entity } from "../engine/entity.ts";
import type { Game } from "../engine/game.ts";
import { hurt } from "./health.ts";

export const battle = defineComponent({
  name: "battle",
  defaults: { attack: 1, defence: 0, speed: 100 },
});

export function speedOf(entity: Entity): number {
  return (entity.find(battle) ?? battle.defaults).speed;
}

export function attack(game: Game, attacker: Entity, target: Entity): void {
  const margin = attacker.get(battle).attack - (target.find(battle)?.defence ?? 0);
  const damage = 1 + Math.floor(game.rng.next() * Math.max(0, margin));
  game.say(
    attacker === game.player
      ? `You hit ${target.describe("the")} for ${damage}.`
      : `${attacker.describe("the", true)} hits you for ${damage}.`,
  );
  game.emit("attack", { attacker, target, damage });
  hurt(game, target, damage, attacker.name);
}
