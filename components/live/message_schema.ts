import * as v from "valibot";
import { LONGEST_TYPED, PIN_COUNT } from "./firmware_state.ts";
import type { TabMessage } from "./state.ts";

const index = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const name = v.pipe(v.string(), v.maxLength(200));

const actionType = v.pipe(name, v.check((type) => !(type in Object.prototype)));
const detail = v.union([
  name,
  v.boolean(),
  v.pipe(v.number(), v.finite()),
  v.strictObject({ x: index, y: index }),
]);

/** All that a tab can say. Nothing in it is code or a file's name. */
export const tabMessage: v.GenericSchema<TabMessage> = v.variant("type", [
  v.strictObject({ type: v.picklist(["pause", "resume", "step", "allOff"]) }),
  v.strictObject({ type: v.literal("drawn") }),
  v.strictObject({ type: v.literal("look"), whole: v.boolean(), at: v.nullable(index) }),
  v.strictObject({ type: v.literal("inspect"), x: index, y: index }),
  v.strictObject({ type: v.literal("measure"), channel: index }),
  v.strictObject({
    type: v.literal("start"),
    task: v.picklist(["game", "link", "pwm", "firmware"]),
  }),
  v.strictObject({
    type: v.literal("speed"),
    turnsPerSecond: v.nullable(v.pipe(v.number(), v.minValue(0.1), v.maxValue(1000))),
  }),
  v.strictObject({
    type: v.literal("set"),
    channel: index,
    value: v.union([v.boolean(), v.pipe(v.number(), v.finite()), name]),
  }),
  v.strictObject({
    type: v.literal("serial"),
    text: v.pipe(v.string(), v.nonEmpty(), v.maxLength(LONGEST_TYPED)),
  }),
  v.strictObject({
    type: v.literal("input"),
    pin: v.pipe(index, v.maxValue(PIN_COUNT - 1)),
    value: v.nullable(v.union([v.boolean(), v.pipe(v.number(), v.finite())])),
  }),
  v.strictObject({ type: v.literal("key"), key: v.pipe(name, v.nonEmpty()) }),
  v.strictObject({
    type: v.literal("resize"),
    columns: v.pipe(index, v.minValue(20), v.maxValue(80)),
  }),
  v.strictObject({ type: v.literal("click"), x: index, y: index }),
  // The rules know their actions and their fields. The script's thread refuses any other.
  v.strictObject({
    type: v.literal("act"),
    action: v.objectWithRest({ type: actionType }, detail),
  }),
]);
