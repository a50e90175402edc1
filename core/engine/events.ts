import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import type { Entity } from "./entity.ts";
import type { Action } from "./rules.ts";

/** One thing that the player was told. */
export interface Message {
  /** Plain text: brackets in it are no markup. */
  readonly text: string;
  /** A CSS name or "#rrggbb". Without one, the display chooses. */
  readonly colour?: string;
}

/** What a game announces, by event name. */
export interface GameEvents {
  /** The player is about to try this action. */
  action: { action: Action };
  /** A turn has ended: every actor and system has had its go. */
  turn: { turn: number };
  /** A creature has stepped to another cell of its level. */
  move: { entity: Entity; fromX: number; fromY: number };
  /** A blow, before its damage is taken. A `damage` of 0 is a miss. */
  attack: { attacker: Entity; target: Entity; damage: number };
  /** An entity has lost hit points or food to a blow, a trap or poison. */
  hurt: { entity: Entity; damage: number; cause: string };
  /** A bite has been eaten, or a pick-up. */
  eat: { entity: Entity; item: Entity; nutrition: number };
  /** An entity has gone from one kind of hunger to another. */
  hunger: { entity: Entity; from: string; to: string };
  /** An entity has died, and has left the level unless it is the player. */
  death: { entity: Entity; cause: string; byDamage: boolean; killer?: Entity };
  /** The player has arrived on another level. */
  level: { depth: number };
  /** An entity has gained a level of experience. */
  levelUp: { entity: Entity; level: number };
  /** The player is told something. */
  message: { text: string; colour?: string };
  /** `game.rewind` has gone back to this turn. */
  rewind: { turn: number };
}

export const EVENT_NAMES: ReadonlySet<string> = new Set<keyof GameEvents>([
  "action",
  "turn",
  "move",
  "attack",
  "hurt",
  "eat",
  "hunger",
  "death",
  "level",
  "levelUp",
  "message",
  "rewind",
]);

/** An event of your own, which `game.on` and `game.emit` take in place of a name. */
export interface EventType<Payload> {
  /** Two events with one name are the same event. */
  readonly name: string;
  /** Never set: it carries the type. */
  readonly payload?: Payload;
}

/**
 * An event of your own, whose payload has its type in `game.on` and `game.emit`.
 *
 * @example
 * ```ts
 * import { createGame, defineEvent, expect } from "gridbench";
 *
 * const quake = defineEvent<{ strength: number }>("quake");
 * const game = createGame({ map: "@" });
 * game.on(quake, ({ strength }) => game.say(`A quake of strength ${strength}!`));
 * game.emit(quake, { strength: 4 });
 * expect(game.messages).toContain("A quake of strength 4!");
 * ```
 */
export function defineEvent<Payload>(name: string): EventType<Payload> {
  if (typeof name === "string" && !EVENT_NAMES.has(name)) return { name };
  throw new InputError(`Cannot name an event ${quoted(name)}: choose a name of your own`);
}

/** Calls listeners in the order in which they subscribed. */
export class EventBus<Events> {
  // Lists are replaced, never changed, so a listener may unsubscribe while it is being called.
  readonly #listeners = new Map<keyof Events, readonly Subscription[]>();

  /** Returns the function that unsubscribes. */
  on<Name extends keyof Events>(name: Name, listener: (event: Events[Name]) => void): () => void {
    const entry: Subscription = { listener };
    this.#listeners.set(name, [...this.#listeners.get(name) ?? [], entry]);
    return () => {
      entry.listener = undefined;
      this.#listeners.set(name, this.#listeners.get(name)!.filter((other) => other !== entry));
    };
  }

  emit<Name extends keyof Events>(name: Name, event: Events[Name]): void {
    const entries = this.#listeners.get(name);
    if (entries) { for (const { listener } of entries) listener?.(event as never); }
  }

  hasListeners(name: keyof Events): boolean {
    return (this.#listeners.get(name)?.length ?? 0) > 0;
  }
}

interface Subscription {
  listener: ((event: never) => void) | undefined;
}
