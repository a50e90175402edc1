// How a person plays a rule set: its keys, what its actions ask for, and its part of the screen.
// None of this is game state, so changing it breaks no save and no recording.
import type { Colour } from "../console/colour.ts";
import type { Screen } from "../console/screen.ts";
import type { ScreenCommand } from "../ui/screen_commands.ts";
import type { Entity } from "./entity.ts";
import type { Game } from "./faces.ts";
import type { Action } from "./rules.ts";

/** A key that works the play screen. */
export interface CommandBinding {
  /** Which of the screen's commands it gives. */
  readonly command: ScreenCommand;
  /** For `travel`: the name of a tile, which the player must have seen. */
  readonly to?: string;
  /** What the help screen says that the key does. */
  readonly help?: string;
}

/** What a key does. An action's `help` is for the help screen, and is not passed to the rules. */
export type KeyBinding = (Action & { readonly help?: string }) | CommandBinding;

/** What every question may say. */
export interface QuestionOptions {
  /** What the player is asked. By default it is made from the action's type. */
  readonly title?: string;
  /** The field of the action that gets the answer. By default it has the name in `for`. */
  readonly field?: string;
}

/** Answered with the name of an item. */
export interface ItemQuestion extends QuestionOptions {
  /** The kind of question. */
  readonly for: "item";
  /** Offers only the items that have this component, or are of this group. */
  readonly with?: string;
  /** Where the items are: in the player's pack by default, or under their feet. */
  readonly from?: "pack" | "floor";
}

/** Answered with one of the directions that the movement keys have. */
export interface DirectionQuestion extends QuestionOptions {
  /** The kind of question. */
  readonly for: "direction";
}

/** Answered with the `{ x, y }` of a cell that the player sees. */
export interface TargetQuestion extends QuestionOptions {
  /** The kind of question. */
  readonly for: "target";
  /**
   * How far the cell may be, in a straight line. "component.field" reads it from the item that was
   * chosen, and leaves the question out where that is 0 or missing.
   */
  readonly range?: number | string;
  /** The radius of the area that is marked around the cursor. It is written as `range` is. */
  readonly radius?: number | string;
}

/** A row of a menu: its text, or its text and the value that the action gets in place of it. */
export type Choice = string | { readonly label: string; readonly value: string | number | boolean };

/** Answered with a row of a menu. */
export interface ChoiceQuestion extends QuestionOptions {
  /** The kind of question. */
  readonly for: "choice";
  /** The rows, from the top. */
  readonly choices: readonly Choice[];
}

/** Something that the player must say before an action can be done. */
export type Question = ItemQuestion | DirectionQuestion | TargetQuestion | ChoiceQuestion;

/** An action's questions, in order. A function is called again after each answer. */
export type Questions = readonly Question[] | ((game: Game, action: Action) => readonly Question[]);

/** What rules add to the play screen. The functions must only look at the game. */
export interface ScreenRules {
  /** Heads the help screen. Its first sentence greets the player. */
  readonly aim?: string;
  /** Markup for the end of the help screen. */
  readonly help?: string;
  /** An item's row in a list, in place of its name. */
  label?(item: Entity, game: Game): string | undefined;
  /** What the inventory and the look command say about a thing. */
  describe?(entity: Entity, game: Game): string | undefined;
  /** The colour of a message that has none of its own. */
  messageColour?(text: string): Colour | undefined;
  /** Markup that takes the place of the status line. */
  statusLine?(game: Game): string;
  /** Draws over the finished screen, below any window. */
  draw?(screen: Screen, game: Game): void;
  /** An action that the player must complete now, such as the choice at a new level. */
  pending?(game: Game): Action | undefined;
}

/** Whether a key works the screen, and is no action. */
export function isCommand(binding: KeyBinding): binding is CommandBinding {
  return !("type" in binding);
}
