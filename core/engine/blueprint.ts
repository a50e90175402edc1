// From what a template says to the checked state of each of its components.
import { checkKeys, unknownName } from "../../base/checks.ts";
import { InputError, within } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import { type Component, givesWay } from "./component.ts";
import type { Entity, Kind } from "./entity.ts";
import { checkData, copyData, type Fields, isFields } from "./plain_data.ts";

/**
 * Component states by component name (`null` takes one away), or single fields (`fullness: 950`) of
 * the components that are there.
 */
export type Overrides = Readonly<Record<string, unknown>>;

/** The data from which entities of one sort are made. */
export interface Template extends Overrides {
  /** Whether its entities stand on a cell or lie on it. */
  readonly kind: Kind;
  /** False keeps it out of random creation. */
  readonly random?: boolean;
}

export type Components = ReadonlyMap<string, Component>;

/** A template, ready to be stamped out. */
export interface Blueprint {
  /** The template with every field under its component. */
  readonly template: Template;
  readonly parts: readonly { component: Component; given: Fields; state: Fields }[];
}

/** A template of something that fills its cell and can act. */
export function creature(values: Overrides): Template {
  return { ...values, kind: "creature" };
}

/** A template of something that lies on a cell or is carried. */
export function item(values: Overrides): Template {
  return { ...values, kind: "item" };
}

/** The defaults with the given fields in their place, checked. */
export function stateFor(
  component: Component,
  given: object,
  onEntity?: (entity: Entity) => void,
): Fields {
  const { name } = component, defaults = component.defaults as Fields;
  checkKeys(`${name} field`, given, Object.keys(defaults));
  const state = { ...defaults };
  for (const [key, value] of Object.entries(given)) {
    if (value === undefined) continue;
    const expected = typeName(defaults[key]);
    if (expected && typeName(value) !== expected) {
      throw new InputError(`Cannot use ${quoted(value)} as ${name}.${key}: expected ${expected}`);
    }
    checkData(value, `${name}.${key}`, onEntity);
    state[key] = value;
  }
  const problem = component.check?.(state);
  if (problem) throw new InputError(`Cannot use this ${name}: ${problem}`);
  return copyData(state);
}

/** Undefined for null and undefined: a field with such a default takes anything. */
export function typeName(value: unknown): string | undefined {
  if (value === undefined || value === null) return undefined;
  if (typeof value === "object") return Array.isArray(value) ? "a list" : "an object";
  return typeof value === "string" ? "text" : `a ${typeof value}`;
}

/** Lays each layer over the one before. */
export function blueprintOf(
  layers: readonly Overrides[],
  components: Components,
  onEntity?: (entity: Entity) => void,
): Blueprint {
  const own: Fields = {};
  const given = new Map<Component, Fields>();
  for (const component of components.values()) if (component.always) given.set(component, {});
  for (const layer of layers) {
    if (!isFields(layer)) {
      throw new InputError(`Cannot read a template from ${quoted(layer)}: give an object`);
    }
    const fields: [string, unknown][] = [];
    for (const [key, value] of Object.entries(layer)) {
      const component = isOwnField(key, layer, given, components) ? undefined : components.get(key);
      if (value === undefined) continue;
      if (key === "kind" || key === "random" || key === "name") own[key] = value;
      else if (component && value === null && !component.always) given.delete(component);
      else if (component && isFields(value)) {
        given.set(component, { ...given.get(component), ...value });
      } else fields.push([key, value]);
    }
    for (const [key, value] of fields) holderOf(key, value, given, components)[key] = value;
  }
  checkOwnFields(own);
  const parts = [...given].map(([component, given]) => {
    const state = stateFor(component, given, onEntity);
    return { component, given: own[component.name] = copyData(given), state };
  });
  return { template: own as Template, parts };
}

/** Whether a key names a field of the template's components, to which a built-in name gives way. */
function isOwnField(
  key: string,
  layer: Overrides,
  given: Map<Component, Fields>,
  components: Components,
): boolean {
  if (!givesWay(components.get(key))) return false;
  return [...given.keys(), ...Object.keys(layer).map((name) => components.get(name))]
    .some((other) => other && Object.hasOwn(other.defaults, key));
}

function holderOf(
  field: string,
  value: unknown,
  given: Map<Component, Fields>,
  components: Components,
): Fields {
  const hasField = ({ defaults }: Component) => Object.hasOwn(defaults, field);
  const holders = [...given.keys()].filter(hasField);
  if (holders.length === 1) return given.get(holders[0])!;
  const named = holders.length > 0 ? holders : [...components.values()].filter(hasField);
  if (named.length > 0) {
    const why = holders.length > 0 ? "several of its components have" : "it has no component with";
    const ways = named.map(({ name }) => `${name}: { ${field}: … }`).join(" or ");
    throw new InputError(`Cannot set "${field}": ${why} that field\nWrite ${ways}.`);
  }
  if (components.has(field)) {
    const fields = Object.keys(components.get(field)!.defaults).join(", ") || "none";
    throw new InputError(
      `Cannot use ${
        quoted(value)
      } as ${field}: expected an object of fields\nIts fields: ${fields}.`,
    );
  }
  const fields = [...given.keys()].flatMap(({ defaults }) => Object.keys(defaults));
  throw unknownName("component or field", field, ["name", ...fields, ...components.keys()]);
}

function checkOwnFields({ kind, random = true, name = "" }: Fields): void {
  const refuse = (value: unknown, key: string, expected: string) =>
    new InputError(`Cannot use ${quoted(value)} as ${key}: expected ${expected}`);
  if (kind !== "creature" && kind !== "item") throw refuse(kind, "kind", '"creature" or "item"');
  if (typeof random !== "boolean") throw refuse(random, "random", "a boolean");
  if (typeof name !== "string") throw refuse(name, "name", "text");
}

/**
 * What `changes` makes of the template `name`. With `kind` it is a new one, with `extends` a
 * variant of another, and otherwise a change to the one by that name.
 */
export function reviseTemplate(
  name: string,
  changes: Overrides,
  known: Readonly<Record<string, Template>>,
  components: Components,
): Blueprint {
  return within(`templates.${name}`, () => {
    if (!isFields(changes)) return blueprintOf([changes], components);
    const { extends: base = name, ...rest } = changes;
    if ("kind" in rest && base === name) return blueprintOf([rest], components);
    if (!Object.hasOwn(known, base as string)) {
      const { message } = unknownName("template", base, Object.keys(known));
      throw new InputError(`${message} A new one needs "kind" or "extends".`);
    }
    const parent = known[base as string];
    return blueprintOf([base === name ? parent : { ...parent, name: undefined }, rest], components);
  });
}
