import { display } from "../components/display.ts";
import { unknownName } from "../errors.ts";
import type { Component } from "./component.ts";
import type { Entity } from "./entity.ts";
import type { Rng } from "./rng.ts";

/** Component states by component name, or single fields (`fullness: 950`) of those that it has. */
export type Overrides = Readonly<Record<string, unknown>>;

/** The data from which entities of one sort are made. */
export interface Template extends Overrides {
  readonly kind: "creature" | "item";
  /** False keeps it out of random creation. */
  readonly random?: boolean;
}

export function creature(values: Overrides): Template {
  return { ...values, kind: "creature" };
}

export function item(values: Overrides): Template {
  return { ...values, kind: "item" };
}

/** A game's templates by name, and the components that they may use. */
export class Templates {
  readonly #templates: Map<string, Template>;
  readonly #components: Map<string, Component>;

  constructor(templates: Readonly<Record<string, Template>>, components: readonly Component[]) {
    this.#templates = new Map(Object.entries(templates));
    this.#components = new Map([display, ...components].map((one) => [one.name, one]));
  }

  get names(): string[] {
    return [...this.#templates.keys()];
  }

  get(name: string): Template {
    const template = this.#templates.get(name);
    if (!template) throw unknownName("template", name, this.names);
    return template;
  }

  randomName(kind: Template["kind"], rng: Rng): string {
    return rng.pick(this.names.filter((name) => {
      const template = this.get(name);
      return template.kind === kind && template.random !== false;
    }));
  }

  /** Gives a bare entity the components of its template. */
  equip(entity: Entity, overrides: Overrides = {}): void {
    const { kind: _kind, random: _random, ...values } = this.get(entity.template);
    const given = new Map<Component, Record<string, unknown>>([[display, {}]]);
    for (const [key, value] of [...Object.entries(values), ...Object.entries(overrides)]) {
      const component = this.#components.get(key);
      if (key === "name") entity.name = String(value);
      else if (component) given.set(component, { ...given.get(component), ...value as object });
      else {
        const holder = given.entries().find(([{ defaults }]) => Object.hasOwn(defaults, key));
        if (!holder) {
          const fields = given.keys().flatMap(({ defaults }) => Object.keys(defaults));
          throw unknownName("component or field", key, [...this.#components.keys(), ...fields]);
        }
        holder[1][key] = value;
      }
    }
    for (const [component, fields] of given) entity.attach(component, fields);
  }
}
