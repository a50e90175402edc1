import { checkEntity } from "../engine/arguments.ts";
import { atLeast, type Component, defineKitComponent, shareProblem } from "../engine/component.ts";
import type { Entity } from "../engine/entity.ts";
import type { Game } from "../engine/faces.ts";
import { stepOf } from "../grid/directions.ts";
import { isWithin, type Point, squaredDistance } from "../grid/grid.ts";
import { attack } from "./battle.ts";
import { health } from "./health.ts";
import { isConfused } from "./statuses.ts";
import { isBeside, stepsOf, stepToward, walkOnto } from "./walking.ts";

/** How a monster hunts. Distances are in a straight line. */
export interface Pursuer {
  /** It notices the player from this far, if they can see each other. */
  notice: number;
  /** It attacks from this far. At 1 it must stand beside the player. */
  range: number;
  /** It runs away once it has this share of its hit points or less, and fights only if cornered. */
  fleeAt: number;
  /** The chance that a go is a step in a random direction. */
  erratic: number;
  /** Whether it opens the doors in its way. */
  opensDoors: boolean;
  /** Where it last saw the player, until it gets there. */
  lastSeen: Point | null;
}

/** It gives up on a way that is this many steps longer than it can see. */
const LONGEST_DETOUR = 10;

/** A monster that chases the player on sight, follows to where it last saw them, and may flee. */
export const pursuer: Component<Pursuer> = defineKitComponent<Pursuer>({
  name: "pursuer",
  groups: ["actor", "enemy"],
  defaults: { notice: 8, range: 1, fleeAt: 0, erratic: 0, opensDoors: true, lastSeen: null },
  check: ({ notice, range, fleeAt, erratic }) =>
    atLeast(0, { notice }) ?? atLeast(1, { range }) ?? shareProblem({ fleeAt, erratic }),
  act(owner, state, game) {
    if (isConfused(owner)) return stumble(game, owner, true);
    const { player } = game;
    const sees = isWithin(owner, player, state.notice) && game.sees(owner.x, owner.y);
    if (sees) state.lastSeen = { x: player.x, y: player.y };
    if (!state.lastSeen) return;
    if (state.erratic > 0 && game.rng.chance(state.erratic)) return stumble(game, owner, false);
    const canStrike = isBeside(game, owner, player) ||
      (sees && isWithin(owner, player, state.range));
    if (isFleeing(owner)) {
      if (!sees) state.lastSeen = null;
      else if (!flee(game, owner) && canStrike) attack(game, owner, player);
    } else if (canStrike) attack(game, owner, player);
    else if (!approach(game, owner, state)) state.lastSeen = null;
  },
});

/** Whether it is a pursuer that is hurt enough to run. */
export function isFleeing(creature: Entity): boolean {
  checkEntity(creature);
  const body = creature.find(health), fleeAt = creature.find(pursuer)?.fleeAt ?? 0;
  return body !== undefined && fleeAt > 0 && body.hp <= fleeAt * body.maxHp;
}

function stumble(game: Game, owner: Entity, strikesAnyone: boolean): void {
  const [dx, dy] = game.rng.pick(stepsOf(game)), x = owner.x + dx, y = owner.y + dy;
  if (!isBeside(game, owner, { x, y })) return;
  const other = game.level.creatureAt(x, y);
  if (game.level.isFree(x, y)) walkOnto(game, owner, x, y);
  else if (other && (strikesAnyone || other === game.player)) attack(game, owner, other);
}

/** False if no step leads further from the player. */
function flee(game: Game, owner: Entity): boolean {
  let best: Point = owner;
  for (const [dx, dy] of stepsOf(game)) {
    const to = { x: owner.x + dx, y: owner.y + dy };
    if (!game.level.isFree(to.x, to.y) || !isBeside(game, owner, to)) continue;
    if (squaredDistance(to, game.player) > squaredDistance(best, game.player)) best = to;
  }
  if (best !== owner) walkOnto(game, owner, best.x, best.y);
  return best !== owner;
}

/** Goes round other monsters if it can, and else queues behind them. False with nowhere to go. */
function approach(game: Game, owner: Entity, { lastSeen, notice, opensDoors }: Pursuer): boolean {
  const { level, player } = game, { x: goalX, y: goalY } = lastSeen!;
  if (owner.x === goalX && owner.y === goalY) return false;
  const toward = (mayPass: (other: Entity) => boolean) =>
    stepToward(game, owner, (x, y) => x === goalX && y === goalY, {
      mayPass,
      opensDoors,
      maxCost: notice + LONGEST_DETOUR,
    });
  const direction = toward((other) => other === player) ?? toward(() => true);
  if (!direction) return false;
  const [dx, dy] = stepOf(direction, 8), x = owner.x + dx, y = owner.y + dy;
  const { opensTo } = level.tileAt(x, y)!;
  if (opensTo !== undefined) level.setTile(x, y, opensTo);
  else if (level.isFree(x, y)) walkOnto(game, owner, x, y);
  return true;
}
