import type { Entity } from "./entity.ts";
import type { Game } from "./game.ts";

/**
 * A kind of state that entities can hold, with its behaviour. The state itself is plain data (and
 * other entities), so that a game can be hashed and saved.
 */
export interface Component<State extends object = object> {
  /** The key under which templates configure it. */
  readonly name: string;
  /** Every field, with the value that it has when a template leaves it out. */
  readonly defaults: State;
  readonly groups?: readonly string[];
  /** Completes the state after the template's values were applied. */
  setup?(state: State, given: Partial<State>): void;
  /** Takes the owner's go in a turn. */
  act?(owner: Entity, state: State, game: Game): void;
  /** Runs once a turn, after every actor. */
  endTurn?(owner: Entity, state: State, game: Game): void;
}

export function defineComponent<State extends object>(
  component: Component<State>,
): Component<State> {
  return component;
}
