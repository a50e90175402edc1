import {
  type Action,
  DijkstraMap,
  directionTo,
  effect,
  type Game,
  gridFrom,
  pointOf,
  STEPS,
} from "../../api.ts";
import { Forecast, type Future, keyOf } from "./forecast.ts";

/** The most futures that one decision looks at. It then takes the most promising one. */
const MOST_FUTURES = 5000;

interface Plan {
  readonly future: Future;
  readonly first?: Action;
  /** It ends on the exit or on a pick-up. */
  readonly finished?: boolean;
}

/**
 * Makes for the exit, by way of any pick-up that gives more food than the detour costs. It plays the
 * enemies' moves through, so the rest of its best plan is still the best a turn later: it cannot pace.
 */
export function scavengerBot(game: Game): Action {
  const { level } = game, { width } = level, forecast = new Forecast(game);
  const poison = new Map<number, number>();
  for (const item of level.items) {
    const nutrition = item.find(effect)?.nutrition ?? 0;
    if (nutrition < 0) poison.set(item.y * width + item.x, -nutrition);
  }
  const ends = endsOf(game, forecast), least = leastCosts(game, forecast, ends);
  // A*, with the plans listed by the least that each can cost in all.
  const plans = new Map<number, Plan[]>(), cheapest = new Map<string, number>();
  const consider = (future: Future, first?: Action) => {
    const cell = future.player.y * width + future.player.x, key = keyOf(future);
    if (least[cell] === Infinity || cheapest.get(key)! <= future.spent) return;
    cheapest.set(key, future.spent);
    const list = (plan: Plan, rest: number) => {
      const total = future.spent + rest;
      if (!plans.get(total)?.push(plan)) plans.set(total, [plan]);
    };
    if (level.tileAt(future.player.x, future.player.y)!.name !== "exit" || !first) {
      list({ future, first }, least[cell]);
    }
    if (ends.has(cell) && first) list({ future, first, finished: true }, ends.get(cell)!);
  };

  consider(forecast.now);
  for (let left = MOST_FUTURES; plans.size > 0; left--) {
    const total = Math.min(...plans.keys()), { future, first, finished } = plans.get(total)!.pop()!;
    if (plans.get(total)!.length === 0) plans.delete(total);
    if (finished || left === 0) return first!;
    consider(forecast.afterWait(future), first ?? { type: "wait" });
    for (const [dx, dy] of STEPS) {
      const to = { x: future.player.x + dx, y: future.player.y + dy };
      const next = forecast.afterMove(future, to.x, to.y);
      if (!next) continue;
      const harm = poison.get(to.y * width + to.x);
      const action = first ?? { type: "move", direction: directionTo(future.player, to) };
      consider(harm ? { ...next, spent: next.spent + harm } : next, action);
    }
  }
  return { type: "wait" };
}

/** The cells on which a plan may end, each with the food that the rest of the level then costs. */
function endsOf({ level, player }: Game, forecast: Forecast): Map<number, number> {
  const { width, height } = level, exit = level.findTile("exit"), ends = new Map<number, number>();
  const ground = gridFrom(width, height, (x, y) => Math.min(255, forecast.turnsToEnter(x, y)));
  const toExit = new DijkstraMap(ground, exit ? [exit] : []);
  for (const { x, y } of exit ? [exit] : []) ends.set(y * width + x, 0);
  for (const item of level.items) {
    const { x, y } = item, nutrition = item.find(effect)?.nutrition ?? 0;
    if (nutrition <= 0 || (x === player.x && y === player.y)) continue;
    ends.set(y * width + x, (exit ? toExit.costAt(x, y) : 0) - nutrition);
  }
  return ends;
}

/** By cell: what the best plan from there would cost if no wall or enemy were in the way. */
function leastCosts({ level }: Game, forecast: Forecast, ends: Map<number, number>): Float64Array {
  const open = gridFrom(level.width, level.height, (x, y) => forecast.turnsToEnter(x, y) > 0);
  const least = new Float64Array(open.cells.length).fill(Infinity);
  for (const [end, rest] of ends) {
    const { costs } = new DijkstraMap(open, [pointOf(open, end)]);
    for (let cell = 0; cell < least.length; cell++) {
      least[cell] = Math.min(least[cell], costs[cell] + rest);
    }
  }
  return least;
}
