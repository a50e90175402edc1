import { InputError } from "../errors.ts";
import type { Component } from "./component.ts";

/** A creature or an item: an identity, a place, and the components that make it what it is. */
export class Entity {
  x = 0;
  y = 0;
  /** The level that it is on, from 1; 0 while it is carried or gone. */
  depth = 0;
  /** What it calls itself now, such as "partly eaten melon". */
  name: string;
  /** Set once, when it dies. */
  causeOfDeath: string | undefined;
  /** What it has saved up toward its next go; see `runActors`. */
  energy = 0;
  readonly components = new Map<Component, object>();

  constructor(readonly id: number, readonly template: string, readonly kind: "creature" | "item") {
    this.name = template;
  }

  get alive(): boolean {
    return this.causeOfDeath === undefined;
  }

  attach<State extends object>(component: Component<State>, given: Partial<State> = {}): State {
    const state = structuredClone({ ...component.defaults, ...given });
    component.setup?.(state, given);
    this.components.set(component, state);
    return state;
  }

  /** Takes a component, or the name of a component or of a group. */
  has(wanted: Component | string): boolean {
    if (typeof wanted !== "string") return this.components.has(wanted);
    return this.components.keys().some((own) =>
      own.name === wanted || own.groups?.includes(wanted)
    );
  }

  find<State extends object>(component: Component<State>): State | undefined {
    return this.components.get(component) as State | undefined;
  }

  get<State extends object>(component: Component<State>): State {
    const state = this.find(component);
    if (state) return state;
    throw new InputError(`Cannot get "${component.name}" of the ${this.name}: it has none`);
  }

  /** "an apple", "the bat" or, capitalised, "The bat". */
  describe(article: "a" | "the" = "a", capitalised = false): string {
    const word = article === "a" && /^[aeiou]/i.test(this.name) ? "an" : article;
    return `${capitalised ? word[0].toUpperCase() + word.slice(1) : word} ${this.name}`;
  }
}
