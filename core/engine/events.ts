import type { Entity } from "./entity.ts";

/** What a game announces, by event name. */
export interface GameEvents {
  /** A turn has ended: every actor and system has had its go. */
  turn: { turn: number };
  move: { entity: Entity; fromX: number; fromY: number };
  attack: { attacker: Entity; target: Entity; damage: number };
  hurt: { entity: Entity; damage: number; cause: string };
  eat: { entity: Entity; item: Entity; nutrition: number };
  hunger: { entity: Entity; from: string; to: string };
  death: { entity: Entity; cause: string; byDamage: boolean };
  /** The player has arrived on another level. */
  level: { depth: number };
  message: { text: string };
}

/** Calls listeners in the order in which they subscribed. */
export class EventBus<Events> {
  // Lists are replaced, never changed, so a listener may unsubscribe while it is being called.
  readonly #listeners: { [Name in keyof Events]?: ((event: Events[Name]) => void)[] } = Object
    .create(null);

  /** Returns the function that unsubscribes. */
  on<Name extends keyof Events>(name: Name, listener: (event: Events[Name]) => void): () => void {
    const entry = (event: Events[Name]) => listener(event);
    this.#listeners[name] = [...this.#listeners[name] ?? [], entry];
    return () => {
      this.#listeners[name] = this.#listeners[name]?.filter((other) => other !== entry);
    };
  }

  emit<Name extends keyof Events>(name: Name, event: Events[Name]): void {
    const listeners = this.#listeners[name];
    if (listeners) { for (const listener of listeners) listener(event); }
  }
}
