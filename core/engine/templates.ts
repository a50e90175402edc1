import { unknownName } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import type { Rng } from "../generators/rng.ts";
import { type Blueprint, type Overrides, reviseTemplate, type Template } from "./blueprint.ts";
import type { Kind } from "./entity.ts";
import { checkKey, copyData, encodeData } from "./plain_data.ts";
import type { World } from "./world.ts";

/** One game's templates. A change here reaches no other game, and saves keep it. */
export class Templates {
  readonly #world: World;
  /** The rules' own, shared by all their games, until this game defines one. */
  #blueprints: ReadonlyMap<string, Blueprint>;

  /** @internal */
  constructor(world: World, blueprints: ReadonlyMap<string, Blueprint>) {
    this.#world = world;
    this.#blueprints = blueprints;
  }

  /** Those of the rules, and those that were added since. */
  get names(): string[] {
    return [...this.#blueprints.keys()];
  }

  /** Whether `game.create` would know that name. */
  has(name: string): boolean {
    return this.#blueprints.has(name);
  }

  /** A copy, with every field under its component. */
  get(name: string): Template {
    return copyData(this.blueprint(name).template);
  }

  /**
   * Changes a template, or adds one that has `kind` or `extends`. Entities that exist already stay
   * as they are.
   */
  define(name: string, template: Overrides): void {
    checkKey(name, "templates");
    const known = Object.fromEntries(
      [...this.#blueprints].map(([name, { template }]) => [name, template]),
    );
    const blueprint = reviseTemplate(name, template, known, this.#world.components);
    this.#blueprints = new Map(this.#blueprints).set(name, blueprint);
    this.#world.journal.edit(["define", name, encodeData(blueprint.template)]);
  }

  /** Draws a template of that kind, among those without `random: false`. */
  randomName(kind: Kind, rng: Rng = this.#world.rng): string {
    const names: string[] = [];
    for (const [name, { template }] of this.#blueprints) {
      if (template.kind === kind && template.random !== false) names.push(name);
    }
    if (names.length > 0) return rng.pick(names);
    throw new InputError(`Cannot create a random ${kind}: no such template allows it`);
  }

  /** @internal */
  blueprint(name: string): Blueprint {
    const blueprint = this.#blueprints.get(name);
    if (!blueprint) throw unknownName("template", name, this.names);
    return blueprint;
  }

  /** @internal */
  get blueprints(): ReadonlyMap<string, Blueprint> {
    return this.#blueprints;
  }

  set blueprints(blueprints: ReadonlyMap<string, Blueprint>) {
    this.#blueprints = blueprints;
  }
}
