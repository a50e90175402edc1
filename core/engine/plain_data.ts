// The values that a game may hold: what JSON can, and also entities, undefined and the infinities.
import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import type { Entity } from "./entity.ts";

export type Fields = Record<string, unknown>;
export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** Set on entities. It stands in for `instanceof`, which would make the imports circular. */
export const IS_ENTITY = Symbol("entity");

const DEEPEST = 32;

export function isEntity(value: unknown): value is Entity {
  return typeof value === "object" && value !== null && IS_ENTITY in value;
}

export function isFields(value: unknown): value is Fields {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/** Refuses what could not be saved. Entities are allowed only where `onEntity` is given. */
export function checkData(
  value: unknown,
  place: string,
  onEntity?: (entity: Entity) => void,
  depth = 0,
): void {
  const type = typeof value;
  if (type === "string" || type === "boolean" || value === undefined || value === null) return;
  if (type === "number" && !Number.isNaN(value)) return;
  if (onEntity && isEntity(value)) return onEntity(value);
  if (depth >= DEEPEST) {
    throw new InputError(`Cannot keep ${place}: it holds itself, or is over ${DEEPEST} deep`);
  }
  if (Array.isArray(value)) {
    for (const member of value) checkData(member, place, onEntity, depth + 1);
  } else if (isFields(value)) {
    for (const key in value) {
      checkKey(key, place);
      checkData(value[key], place, onEntity, depth + 1);
    }
  } else {
    throw new InputError(
      `Cannot keep ${quoted(value)} in ${place}: a game could not save it\n` +
        `Use numbers, text, booleans, lists and plain objects${onEntity ? ", or entities" : ""}.`,
    );
  }
}

/** "$" marks what JSON lacks, and "__proto__" would not survive a copy. */
export function checkKey(key: string | symbol, place: string): void {
  if (typeof key === "string" && key !== "$" && key !== "__proto__") return;
  throw new InputError(`Cannot use ${quoted(key)} as a key in ${place}: choose another`);
}

/** A deep copy that shares the entities, or has `standIn`'s values in their place. */
export function copyData<T>(value: T, standIn?: (entity: Entity) => unknown): T {
  if (typeof value !== "object" || value === null) return value;
  if (isEntity(value)) return standIn ? standIn(value) as T : value;
  if (Array.isArray(value)) return value.map((member) => copyData(member, standIn)) as T;
  const copy = { ...value } as Fields;
  for (const key in copy) {
    if (typeof copy[key] === "object") copy[key] = copyData(copy[key], standIn);
  }
  return copy as T;
}

/** As JSON: an entity becomes `{"$": id}`, and undefined or an infinity `{"$": "its name"}`. */
export function encodeData(value: unknown, onEntity?: (entity: Entity) => void): Json {
  if (value === undefined || value === Infinity || value === -Infinity) return { $: `${value}` };
  if (typeof value !== "object" || value === null) return value as Json;
  if (isEntity(value)) {
    onEntity?.(value);
    return { $: value.id };
  }
  if (Array.isArray(value)) return Array.from(value, (member) => encodeData(member, onEntity));
  const encoded = { ...value } as Record<string, Json>;
  for (const key in encoded) encoded[key] = encodeData(encoded[key], onEntity);
  return encoded;
}

export function decodeData(json: Json, entityOf?: (id: number) => Entity): unknown {
  if (typeof json !== "object" || json === null) return json;
  if (Array.isArray(json)) return json.map((member) => decodeData(member, entityOf));
  if (typeof json.$ === "number" && entityOf) return entityOf(json.$);
  if (typeof json.$ === "string") return json.$ === "undefined" ? undefined : Number(json.$);
  const decoded: Fields = { ...json };
  for (const key in decoded) decoded[key] = decodeData(json[key], entityOf);
  return decoded;
}
