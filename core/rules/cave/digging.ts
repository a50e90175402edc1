import { type Action, type Game, movesOf, standardActions, stepOf } from "../../api.ts";

/** The usual move, but a wall is dug through. */
export function moveOrDig(game: Game, action: Action): boolean {
  const { level, player } = game;
  const [dx, dy] = stepOf(action.direction, movesOf(game).ways);
  const x = player.x + dx, y = player.y + dy, tile = level.tileAt(x, y);
  const isRock = !tile || (tile.name === "wall" && !tile.walkable && !level.creatureAt(x, y));
  if (!isRock) return standardActions.move(game, action);
  if (!level.contains(x - 1, y - 1) || !level.contains(x + 1, y + 1)) {
    game.say("The rock here is too hard to dig.");
    return false;
  }
  level.setTile(x, y, "floor");
  return true;
}
