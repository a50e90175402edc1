import {
  type Action,
  battle,
  DijkstraMap,
  directionTo,
  effect,
  type Game,
  type Grid,
  health,
  type Point,
  STEPS,
} from "../../api.ts";

/** Makes for the exit, by way of any pick-up that gives more food than the detour costs. */
export function scavengerBot(game: Game): Action {
  const { level, player } = game, exit = level.findTile("exit");
  const ground = foodCosts(game), toExit = new DijkstraMap(ground, exit ? [exit] : []);
  // Passing over the exit on the way to a pick-up would end the level.
  const board = { ...ground, cells: ground.cells.slice() };
  if (exit) board.cells[exit.y * level.width + exit.x] = 0;

  const onward = ({ x, y }: Point) => exit ? toExit.costAt(x, y) : 0;
  let best = toExit, least = exit ? onward(player) : Infinity;
  for (const item of level.items) {
    const nutrition = item.find(effect)?.nutrition ?? 0;
    if (nutrition <= 0) continue;
    const toItem = new DijkstraMap(board, [item]), walk = toItem.costAt(player.x, player.y);
    const cost = walk + onward(item) - nutrition;
    if (walk > 0 && cost < least) [best, least] = [toItem, cost];
  }
  const next = best.toward(player);
  return next ? { type: "move", direction: directionTo(player, next) } : { type: "wait" };
}

/** About how much food it takes to enter each cell. */
function foodCosts({ level, player }: Game): Grid {
  const { width } = level, cells = level.walkable.cells.slice();
  const add = (x: number, y: number, food: number) => {
    const cell = y * width + x;
    if (!level.contains(x, y) || cells[cell] === 0) return;
    cells[cell] = Math.min(255, cells[cell] + Math.max(0, Math.ceil(food)));
  };
  for (const item of level.items) add(item.x, item.y, -(item.find(effect)?.nutrition ?? 0));
  for (const creature of level.creatures) {
    const { x, y } = creature;
    if (creature.has("breakable")) add(x, y, creature.get(health).hp);
    else if (creature !== player) cells[y * width + x] = 0;
    if (!creature.has("enemy")) continue;
    for (const [dx, dy] of STEPS) add(x + dx, y + dy, creature.get(battle).attack / 2);
  }
  return { ...level.walkable, cells };
}
