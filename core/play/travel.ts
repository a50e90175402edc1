// Keys that take many steps, and stop where a player would want to look.
import { pursuer } from "../components/pursuer.ts";
import { isBeside, stepToKnown } from "../components/walking.ts";
import type { Entity } from "../engine/entity.ts";
import type { Action } from "../engine/rules.ts";
import type { Game } from "../game/game.ts";
import { stepNamed } from "./cursor.ts";

const MOST_STEPS = 200;

/** The tile that each of these actions needs underfoot. */
const STAIRS = new Map([["descend", "stairs down"], ["ascend", "stairs up"]]);

function isHunting(thing: Entity): boolean {
  return Boolean(thing.find(pursuer)?.lastSeen);
}

/** Repeats a step until it fails, something is said or comes into view, or a threat is near. */
function travel(game: Game, step: () => void): void {
  const { player, level } = game, seen = new Set(game.visible());
  const statusWords = () => game.status().map(({ text }) => text).join();
  let said = false;
  const stopListening = game.on("message", () => said = true);
  try {
    for (let left = MOST_STEPS; left > 0; left--) {
      const { turn } = game, before = statusWords();
      step();
      const notable = game.visible().some((thing) =>
        !seen.has(thing) || isHunting(thing) ||
        (thing.kind === "item"
          ? thing.x === player.x && thing.y === player.y
          : isBeside(game, player, thing))
      );
      const changed = game.level !== level || before !== statusWords();
      if (game.turn === turn || game.over || said || notable || changed) return;
    }
  } finally {
    stopListening();
  }
}

/** Repeats a move for as long as the ground stays the same. It never digs or attacks. */
export function run(game: Game, move: Action): void {
  const { player, level } = game, step = stepNamed(move.direction ?? "");
  let ground: string | undefined, goesOn = true;
  travel(game, () => {
    if (!goesOn || !level.isFree(player.x + step.x, player.y + step.y)) return;
    game.act(move);
    const { name } = level.tileAt(player.x, player.y) ?? {};
    goesOn = name === (ground ??= name) && !name?.startsWith("stairs ");
  });
}

/** Returns whether all that can be reached has been seen. */
export function explore(game: Game): boolean {
  let done = false;
  travel(game, () => done = game.explore(1));
  return done;
}

function standsOn({ level, player }: Game, tile: string): boolean {
  return level.tileAt(player.x, player.y)?.name === tile;
}

/** Walks toward the nearest such tile that the player has seen. Returns whether they know a way. */
export function travelTo(game: Game, tile: string): boolean {
  if (standsOn(game, tile)) return true;
  if (!stepToKnown(game, tile)) return false;
  travel(game, () => {
    const direction = !standsOn(game, tile) && stepToKnown(game, tile);
    if (direction) game.act({ type: "move", direction });
  });
  return true;
}

/** The stairs that the player must first walk to, for an action that takes stairs. */
export function stairsFor(game: Game, { type }: Action): string | undefined {
  const stairs = STAIRS.get(type), { tiles, actions } = game.rules;
  const exist = tiles.some(({ name }) => name === stairs) && Object.hasOwn(actions, "move");
  return exist && !standsOn(game, stairs!) ? stairs : undefined;
}
