import { unknownName } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import type { Component } from "./component.ts";
import type { Entity } from "./entity.ts";
import type { Hasher } from "./hasher.ts";
import { checkData, checkKey, copyData, type Fields, isEntity } from "./plain_data.ts";

/** Reading this key of a view gives its slot. */
const SLOT = Symbol("slot");

/**
 * One component's state on one entity. Rules and scripts get a view of it that reports every write,
 * which is how a recording learns of changes without scanning the world each turn.
 */
export class Slot implements ProxyHandler<Fields> {
  /** Whether the journal has it among this action's changes. */
  noted = false;
  #view: Fields | undefined;
  #innerViews: WeakMap<object, object> | undefined;

  constructor(readonly owner: Entity, readonly component: Component, readonly state: Fields) {}

  get view(): Fields {
    return this.#view ??= new Proxy(this.state, this);
  }

  get(target: Fields, key: string | symbol): unknown {
    if (key === SLOT) return this;
    const value = target[key as string];
    if (typeof value !== "object" || value === null) return value;
    if (isEntity(value) || Object.isFrozen(value) || slotOf(value) === this) return value;
    this.#innerViews ??= new WeakMap();
    let view = this.#innerViews.get(value);
    if (!view) this.#innerViews.set(value, view = new Proxy(value as Fields, this));
    return view;
  }

  set(target: Fields, key: string, value: unknown): boolean {
    if (!Object.hasOwn(target, key)) {
      if (target === this.state) throw this.#unknownField(key);
      checkKey(key, this.#place(key, target));
    } else if (target[key] === value) return true;
    if (typeof value !== "number" || Number.isNaN(value)) {
      checkData(value, this.#place(key, target), (entity) => this.owner.world.admit(entity));
      // Two components that shared a list would no longer share it after a load.
      if ((slotOf(value) ?? this) !== this) value = copyData(value);
    }
    this.owner.world.journal.stateChanges(this);
    if (this.component.speed) this.owner.reschedule();
    target[key] = value;
    return true;
  }

  deleteProperty(target: Fields, key: string): boolean {
    if (target === this.state) {
      throw new InputError(`Cannot delete ${this.#place(key, target)}: set it to undefined`);
    }
    this.owner.world.journal.stateChanges(this);
    return delete target[key];
  }

  /** Fields at their default are left out, so that a field added later changes no old hash. */
  hashInto(hasher: Hasher): Hasher {
    const { state } = this, defaults = this.component.defaults as Fields;
    hasher.text(this.component.name);
    for (const key in state) {
      const value = state[key];
      if (value !== defaults[key] || typeof value === "object") hasher.text(key).value(value);
    }
    return hasher;
  }

  #place(key: string, target: Fields): string {
    const field = target === this.state ? `.${key}` : "";
    return `the ${this.owner.name}'s ${this.component.name}${field}`;
  }

  #unknownField(key: string): InputError {
    return unknownName(`${this.component.name} field`, key, Object.keys(this.state));
  }
}

function slotOf(value: unknown): Slot | undefined {
  return (value as { [SLOT]?: Slot } | undefined)?.[SLOT];
}
