import * as v from "valibot";
import { unknownName } from "../../../base/checks.ts";
import { InputError } from "../../../base/errors.ts";
import { quoted } from "../../../base/text.ts";
import { isFields } from "../../engine/plain_data.ts";

const text = v.string("text");
const flag = v.boolean("true or false");
// Valibot's objects and records would let a list pass.
const anyObject = v.custom<Record<string, unknown>>(isFields, "an object");

function fields<Entries extends v.ObjectEntries>(entries: Entries) {
  return v.pipe(anyObject, v.strictObject(entries, Object.keys(entries).join(" ")));
}

function table<Value extends v.GenericSchema>(value: Value) {
  return v.pipe(anyObject, v.record(v.string(), value));
}

const tile = fields({
  glyph: v.optional(text),
  colour: v.optional(text),
  walkable: v.optional(flag),
  transparent: v.optional(flag),
  background: v.optional(text),
  cost: v.optional(v.number("a number")),
  opensTo: v.optional(text),
  closesTo: v.optional(text),
  key: v.optional(text),
});

const level = fields({
  name: v.optional(text),
  map: v.optional(v.union([v.array(text), text], "a list of rows, each of them text")),
  legend: v.optional(table(text)),
  settings: v.optional(anyObject),
});

/** The file's shape. The fields of templates and settings are checked against the rules. */
const definition = fields({
  $schema: v.optional(text),
  version: v.optional(v.literal(1, "1, the newest version that this release reads")),
  name: v.optional(text),
  rules: v.optional(text),
  settings: v.optional(anyObject),
  tiles: v.optional(table(tile)),
  templates: v.optional(table(anyObject)),
  legend: v.optional(table(text)),
  keys: v.optional(anyObject),
  asks: v.optional(anyObject),
  screen: v.optional(fields({ aim: v.optional(text), help: v.optional(text) })),
  levels: v.optional(v.pipe(
    v.array(level, "a list of levels"),
    v.minLength(1, "at least one level"),
    v.maxLength(1000, "at most 1000 levels"),
  )),
});

export type GameDefinition = v.InferOutput<typeof definition>;

export function checkDefinition(json: unknown): GameDefinition {
  const result = v.safeParse(definition, json, { abortEarly: true });
  if (result.success) return json as GameDefinition;
  const [{ type, path = [], message, input }] = result.issues;
  const place = (keys: readonly v.IssuePathItem[]) =>
    keys.map(({ key }) => typeof key === "number" ? `[${key}]` : `.${key}`).join("").slice(1);
  // Every key is optional, so an object can only fail by one that is not known.
  const isKey = type === "strict_object", at = place(isKey ? path.slice(0, -1) : path);
  const problem = isKey
    ? unknownName("key", input, message.split(" ")).message
    : `Cannot use ${quoted(input)}: expected ${message}`;
  throw new InputError(at ? `${at}: ${problem}` : problem);
}
