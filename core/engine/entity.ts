import { unknownName } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import { stateFor } from "./blueprint.ts";
import type { Component } from "./component.ts";
import type { Game } from "./faces.ts";
import type { Level } from "./level.ts";
import { copyData, IS_ENTITY } from "./plain_data.ts";
import { Slot } from "./slot.ts";
import type { World } from "./world.ts";

/** A creature fills its cell; any number of items can lie on one. */
export type Kind = "creature" | "item";

const NO_SLOTS: readonly Slot[] = [];
const NORMAL_SPEED = 100;

/** A creature or an item: an identity, a place, and the components that make it what it is. */
export class Entity {
  #x = 0;
  #y = 0;
  #level: Level | undefined;
  #energy = 0;
  #pace: Slot | undefined;
  #causeOfDeath: string | undefined;
  #acting = NO_SLOTS;
  #endingTurns = NO_SLOTS;
  #carrier: Slot | undefined;
  #slots = NO_SLOTS;
  /** Each slot's component, so that a search for one need not visit the slots. */
  #kinds: readonly Component[] = [];
  #name: string;
  readonly #world: World;
  readonly #era: number;

  /** Only a game makes entities: use `game.create` or `game.spawn`. */
  constructor(world: World, readonly id: number, readonly template: string, readonly kind: Kind) {
    this.#world = world;
    this.#era = world.restores.length;
    this.#name = template;
  }

  /** The game that made it. It can join no other. */
  get game(): Game {
    return this.#world.game;
  }

  /** Its column, from 0. It keeps the last one while it is carried or gone. */
  get x(): number {
    return this.#x;
  }

  /** Its row, from 0 at the top. */
  get y(): number {
    return this.#y;
  }

  /** Undefined while it is carried or gone. */
  get level(): Level | undefined {
    return this.#level;
  }

  /** The level that it is on, from 1; 0 while it is carried or gone. */
  get depth(): number {
    return this.#level?.depth ?? 0;
  }

  /** What it calls itself now, such as "partly eaten melon". */
  get name(): string {
    return this.#name;
  }

  set name(name: string) {
    if (typeof name !== "string") {
      throw new InputError(`Cannot use ${quoted(name)} as a name: give text`);
    }
    this.#world.journal.entityChanges(this);
    this.#name = name;
  }

  /** Set once, when it dies. */
  get causeOfDeath(): string | undefined {
    return this.#causeOfDeath;
  }

  /** False once it has a `causeOfDeath`. */
  get alive(): boolean {
    return this.#causeOfDeath === undefined;
  }

  /** 100, unless a component has a `speed` hook. */
  get speed(): number {
    return this.#pace ? this.#pace.component.speed!(this.#pace.state) : NORMAL_SPEED;
  }

  /** What it has saved up toward its next go, for bots that look ahead. `game.delay` changes it. */
  get energy(): number {
    return this.#energy;
  }

  set energy(energy: number) {
    this.#energy = energy;
  }

  /** Each component with its state, in the order in which they were attached. */
  get components(): ReadonlyMap<Component, object> {
    return new Map(this.#slots.map((slot) => [slot.component, slot.view]));
  }

  /** Adds a component, in place of any that it has by that name. Returns the new state. */
  attach<State extends object>(component: Component<State>, given: Partial<State> = {}): State {
    this.#world.learn(component);
    const state = stateFor(component, given, (entity) => this.#world.admit(entity));
    this.#world.journal.entityChanges(this);
    component.setup?.(state as State, given, this);
    const slot = new Slot(this, component, state);
    this.setSlots([...this.#slots.filter((other) => other.component !== component), slot]);
    return slot.view as State;
  }

  /** Takes a component away, with its state; its name will do. Nothing happens if it has none. */
  detach(wanted: Component | string): void {
    const isWanted = ({ component }: Slot) => component === wanted || component.name === wanted;
    this.#world.journal.entityChanges(this);
    this.setSlots(this.#slots.filter((slot) => !isWanted(slot)));
  }

  /** Takes a component, or the name of a component or of a group. */
  has(wanted: Component | string): boolean {
    if (typeof wanted !== "string") return this.slotOf(wanted) !== undefined;
    return this.#slots.some(({ component }) =>
      component.name === wanted || component.groups?.includes(wanted)
    );
  }

  /** The state of a component, to read and to change; undefined if it has no such component. */
  find<State extends object>(component: Component<State>): State | undefined;
  /** By the component's name, without the types of its fields. */
  find(name: string): Record<string, unknown> | undefined;
  find(wanted: Component | string): object | undefined {
    if (typeof wanted !== "string") return this.slotOf(wanted)?.view;
    return this.#slots.find((slot) => slot.component.name === wanted)?.view;
  }

  /** As `find`, for a component that it must have. */
  get<State extends object>(component: Component<State>): State;
  /** By the component's name, without the types of its fields. */
  get(name: string): Record<string, unknown>;
  get(wanted: Component | string): object {
    const state = this.find(wanted as Component);
    if (state) return state;
    const name = typeof wanted === "string" ? wanted : wanted?.name;
    const known = this.#world.components;
    if (typeof wanted === "string" && !known.has(name)) {
      throw unknownName("component", name, known.keys());
    }
    throw new InputError(`Cannot get "${name}" of the ${this.#name}: it has none`);
  }

  /** "an apple", "the bat" or, capitalised, "The bat". */
  describe(article: "a" | "an" | "the" = "a", capitalised = false): string {
    const word = article === "the" ? article : takesAn(this.#name) ? "an" : "a";
    return `${capitalised ? word[0].toUpperCase() + word.slice(1) : word} ${this.#name}`;
  }

  /** A view for logs, in which other entities appear by name. Saves hold more. */
  toJSON(): Record<string, unknown> {
    const { id, template, name, x, y, depth, causeOfDeath } = this;
    const view: Record<string, unknown> = {
      id,
      template,
      name,
      x,
      y,
      depth,
      ...causeOfDeath && { causeOfDeath },
    };
    for (const { component, state } of this.#slots) {
      view[component.name] = copyData(state, (entity) => entity.name);
    }
    return view;
  }

  /** Makes `console.log` and the REPL show `toJSON`. */
  [Symbol.for("nodejs.util.inspect.custom")](): Record<string, unknown> {
    return this.toJSON();
  }

  // The rest is for the engine alone: it changes the entity behind the journal's back.

  /** @internal */
  get [IS_ENTITY](): true {
    return true;
  }

  /** @internal */
  get world(): World {
    return this.#world;
  }

  /** @internal How often its game had been restored when it was made. */
  get era(): number {
    return this.#era;
  }

  /** @internal */
  get slots(): readonly Slot[] {
    return this.#slots;
  }

  /** @internal The slots with an `act` hook. */
  get acting(): readonly Slot[] {
    return this.#acting;
  }

  /** @internal The slots with an `endTurn` hook. */
  get endingTurns(): readonly Slot[] {
    return this.#endingTurns;
  }

  /** @internal Undefined for one that can carry nothing. */
  get carried(): readonly Entity[] | undefined {
    return this.#carrier?.component.carried?.(this.#carrier.state);
  }

  /** @internal */
  slotOf(component: Component): Slot | undefined {
    const kinds = this.#kinds;
    for (let at = 0; at < kinds.length; at++) if (kinds[at] === component) return this.#slots[at];
    return undefined;
  }

  /** @internal The answer of its first component that has this hook. */
  ask(question: "sightRadius" | "keptMessages"): number | undefined {
    for (const { component, state } of this.#slots) {
      if (component[question]) return component[question](state);
    }
    return undefined;
  }

  /** @internal */
  setSlots(slots: readonly Slot[]): void {
    this.#slots = slots;
    this.#kinds = slots.map((slot) => slot.component);
    this.reschedule();
    this.#acting = this.#endingTurns = NO_SLOTS;
    this.#pace = this.#carrier = undefined;
    for (const slot of slots) {
      const { act, endTurn, speed, carried } = slot.component;
      if (act) this.#acting = this.#acting.concat(slot);
      if (endTurn) this.#endingTurns = this.#endingTurns.concat(slot);
      if (speed) this.#pace ??= slot;
      if (carried) this.#carrier ??= slot;
    }
  }

  /** @internal For when its speed or its components change. */
  reschedule(): void {
    if (this.#level) this.#level.roster.stale = true;
  }

  /** @internal */
  setPlace(level: Level | undefined, x: number, y: number): void {
    this.#level = level;
    this.#x = x;
    this.#y = y;
  }

  /** @internal */
  setIdentity(name: string, causeOfDeath: string | undefined): void {
    this.#name = name;
    this.#causeOfDeath = causeOfDeath;
  }
}

/** By sound, as far as spelling tells it: "an hourglass", "a unicorn". */
function takesAn(name: string): boolean {
  return /^(?:[aeiou]|hour|heir|hono|honest)/i.test(name) &&
    !/^(?:uni[cfoqtv]|us[aeu]|ut[eio]|uku|ura|eu|ewe|one\b)/i.test(name);
}
