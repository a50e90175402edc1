import { checkGame } from "../engine/arguments.ts";
import { atLeast, type Component, defineKitComponent } from "../engine/component.ts";
import type { Entity } from "../engine/entity.ts";
import type { Game } from "../engine/faces.ts";
import { fieldOfView } from "../grid/fov.ts";
import { isWithin, type Point, squaredDistance } from "../grid/grid.ts";
import { heal, health, hurt } from "./health.ts";
import { interaction } from "./interaction.ts";
import { applyStatus, completeStatus, type TimedStatus } from "./statuses.ts";
import { announce } from "./tones.ts";

const AIMS = ["self", "nearest", "cell"];

/** What an item does when it is used. Distances are in a straight line. */
export interface Usable {
  /** Where it lands: on the user, on the nearest foe in sight, or on a cell that the user picks. */
  aim: "self" | "nearest" | "cell";
  /** How far away it can land. */
  range: number;
  /** It also reaches all within this distance of there, unless a wall shields them. */
  radius: number;
  /** Hit points that each loses. Defence does not count. */
  damage: number;
  /** Hit points that each gains. */
  healing: number;
  /** A timed status that each gets. */
  status: Partial<TimedStatus> | null;
  /** How many are left. At 0 the item is gone. */
  uses: number;
  /** Said in place of "You use the …". */
  message: string;
}

/** A potion, scroll, wand or bomb, for the action `use`. */
export const usable: Component<Usable> = defineKitComponent<Usable>({
  name: "usable",
  defaults: {
    aim: "self",
    range: 6,
    radius: 0,
    damage: 0,
    healing: 0,
    status: null,
    uses: 1,
    message: "",
  },
  check({ aim, range, radius, damage, healing, status, uses }) {
    if (status !== null) completeStatus(status);
    if (!AIMS.includes(aim)) return `aim must be "self", "nearest" or "cell", not "${aim}"`;
    return atLeast(0, { range, radius, damage, healing }) ?? atLeast(1, { uses });
  },
});

/** The nearest creature within `range` that the player sees and could fight. */
export function nearestFoe(game: Game, range: number): Entity | undefined {
  checkGame(game);
  const { level, player } = game;
  let nearest: Entity | undefined;
  for (const other of level.creatures) {
    if (other === player || !isWithin(player, other, range) || !game.sees(other.x, other.y)) {
      continue;
    }
    if (!other.has(health) || other.has(interaction)) continue;
    if (!nearest || squaredDistance(player, other) < squaredDistance(player, nearest)) {
      nearest = other;
    }
  }
  return nearest;
}

/** The creatures with health that a blast of this radius reaches. Walls shield from it. */
export function creaturesAround(game: Game, centre: Point, radius: number): Entity[] {
  checkGame(game);
  const { level } = game;
  const reached: Entity[] = [];
  fieldOfView(level.transparent, centre, Math.floor(radius), (x, y) => {
    const creature = level.creatureAt(x, y);
    if (creature?.has(health) && isWithin(centre, creature, radius)) reached.push(creature);
  });
  return reached;
}

/** Does to one creature what an item does. */
export function affect(game: Game, item: Entity, user: Entity, target: Entity): void {
  const { damage, healing, status } = item.get(usable), isPlayer = target === game.player;
  const who = isPlayer ? "You" : target.describe("the", true), ending = isPlayer ? "" : "s";
  if (healing > 0) {
    const body = target.get(health), before = body.hp;
    heal(target, healing);
    announce(game, `${who} regain${ending} ${body.hp - before} health.`, "good");
  }
  if (damage > 0) {
    announce(game, `${who} take${ending} ${damage} damage.`, isPlayer ? "bad" : "notable");
    if (target === user) hurt(game, target, damage, item.describe());
    else hurt(game, target, damage, item.name, user);
  }
  if (status && target.alive) applyStatus(game, target, status);
}
