// Keys that take many steps, and stop where a player would want to look.
import type { Game } from "../game/game.ts";
import { type Direction, stepOf } from "../grid/directions.ts";

const MOST_STEPS = 200;

/** Repeats a step until it fails, something is said or comes into view, or a creature is near. */
function travel(game: Game, step: () => void): void {
  const { player, level } = game, seen = new Set(game.visible());
  let said = false;
  const stopListening = game.on("message", () => said = true);
  try {
    for (let left = MOST_STEPS; left > 0; left--) {
      const { turn } = game, hunger = game.status().map(({ text }) => text).join();
      step();
      const notable = game.visible().some((thing) =>
        !seen.has(thing) ||
        Math.abs(thing.x - player.x) + Math.abs(thing.y - player.y) <=
          (thing.kind === "item" ? 0 : 1)
      );
      const changed = game.level !== level ||
        hunger !== game.status().map(({ text }) => text).join();
      const onFloor = level.tileAt(player.x, player.y)?.name === "floor";
      if (game.turn === turn || game.over || said || notable || changed || !onFloor) return;
    }
  } finally {
    stopListening();
  }
}

/** Never digs or attacks. */
export function run(game: Game, direction: Direction): void {
  const [dx, dy] = stepOf(direction), { player } = game;
  travel(game, () => game.level.isFree(player.x + dx, player.y + dy) && game.move(direction));
}

/** Returns whether all that can be reached has been seen. */
export function explore(game: Game): boolean {
  let done = false;
  travel(game, () => done = game.explore(1));
  return done;
}
