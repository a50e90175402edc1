import type { Entity } from "../engine/entity.ts";
import { battle } from "./battle.ts";

/** What gear or a status adds to a creature's `battle`. Each may be negative. */
export interface Bonuses {
  /** Added to its attack. */
  attack: number;
  /** Added to its defence. */
  defence: number;
  /** Added to its speed, where 100 is normal. */
  speed: number;
}

export const NO_BONUSES: Readonly<Bonuses> = { attack: 0, defence: 0, speed: 0 };

/** Changes `battle` itself, so that any combat resolver sees the bonuses. A `sign` of -1 undoes it. */
export function addBonuses(entity: Entity, bonuses: Bonuses, sign: 1 | -1): void {
  const fighter = entity.find(battle);
  if (!fighter) return;
  fighter.attack += sign * bonuses.attack;
  fighter.defence += sign * bonuses.defence;
  fighter.speed += sign * bonuses.speed;
}

/** Such as "+4 attack, -10 speed". */
export function describeBonuses(bonuses: Partial<Bonuses>): string {
  return (["attack", "defence", "speed"] as const).filter((name) => bonuses[name])
    .map((name) => `${bonuses[name]! > 0 ? "+" : ""}${bonuses[name]} ${name}`).join(", ");
}
