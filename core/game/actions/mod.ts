import type { Action } from "../../engine/rules.ts";
import type { Game } from "../game.ts";
import { toggleGear, train, use } from "./gear.ts";
import { climb, close, move } from "./moving.ts";
import { drop, eat, pickUp } from "./pack.ts";

/** The actions that most roguelikes have, for the `actions` of your rules. Take all or some. */
export const standardActions: Readonly<
  Record<
    | "move"
    | "wait"
    | "close"
    | "ascend"
    | "descend"
    | "pickUp"
    | "drop"
    | "eat"
    | "use"
    | "equip"
    | "train",
    (game: Game, action: Action) => boolean
  >
> = Object.freeze({
  move,
  wait: () => true,
  close,
  ascend: (game: Game) => climb(game, "up"),
  descend: (game: Game) => climb(game, "down"),
  pickUp,
  drop,
  eat,
  use,
  equip: toggleGear,
  train,
});
