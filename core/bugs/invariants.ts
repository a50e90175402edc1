import { checkKeys } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import { health } from "../components/health.ts";
import type { Game } from "../game/game.ts";

/** Something that must hold after every action. It is broken when it throws or returns false. */
export type Invariant = (game: Game) => boolean | void;

/** Invariants by the sentence that each stands for. `false` turns a built-in one off. */
export type Invariants = Readonly<Record<string, Invariant | false>>;

/** The built-in invariant that an error from the rules breaks. It cannot be turned off. */
export const NOTHING_THROWS = "nothing throws";
/** The built-in invariant that a "save and load" step checks. */
export const SAVES_PLAY_ON = "a loaded save plays on the same";

function hpWithinMaximum({ level }: Game): void {
  for (const creature of level.creatures) {
    const body = creature.find(health);
    if (body && body.hp > body.maxHp) {
      throw new Error(`the ${creature.name} has ${body.hp} hp of ${body.maxHp}`);
    }
  }
}

/** The invariants to check after each action: the built-in ones, and the user's. */
export function withBuiltIn(given: Invariants = {}): [name: string, holds: Invariant][] {
  checkKeys("invariant", given, Object.keys(given ?? {}));
  return Object.entries({ "hp never passes maxHp": hpWithinMaximum, ...given })
    .flatMap(([name, holds]: [string, unknown]): [string, Invariant][] => {
      if (typeof holds === "function") return [[name, holds as Invariant]];
      if (holds === false) return [];
      throw new InputError(
        `Cannot use ${quoted(holds)} as the invariant ${quoted(name)}: give a function of the game`,
      );
    });
}
