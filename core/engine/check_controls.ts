import { checkFunction, checkKeys, unknownName } from "../../base/checks.ts";
import { InputError, within } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import { parseMarkup } from "../console/markup.ts";
import { checkKeyName } from "../ui/key_names.ts";
import { SCREEN_COMMANDS } from "../ui/screen_commands.ts";
import type { Components } from "./blueprint.ts";
import { isCommand, type KeyBinding, type Question } from "./controls.ts";
import { checkData, isFields } from "./plain_data.ts";
import type { Rules } from "./rules.ts";

const SCREEN_TEXTS = ["aim", "help"];
const SCREEN_HOOKS = ["label", "describe", "messageColour", "statusLine", "draw", "pending"];

/** The fields of each kind of question, besides `for`, `title` and `field`. */
const QUESTION_FIELDS = new Map([
  ["item", ["with", "from"]],
  ["direction", []],
  ["target", ["range", "radius"]],
  ["choice", ["choices"]],
]);

function expect(holds: boolean, value: unknown, what: string, expected: string): void {
  if (!holds) throw new InputError(`Cannot use ${quoted(value)} as ${what}: expected ${expected}`);
}

function expectText(value: unknown, what: string): void {
  expect(value === undefined || typeof value === "string", value, what, "text");
}

/** Checks the `keys`, `asks` and `screen` of rules, so that a mistake shows before the game. */
export function checkControls(rules: Rules, components: Components): void {
  const { keys = {}, asks = {}, screen = {} } = rules;
  expect(isFields(keys), keys, "keys", "an object");
  for (const [key, binding] of Object.entries(keys)) {
    within(`keys[${quoted(key)}]`, () => {
      checkKeyName(key);
      if (binding !== null) checkBinding(binding, rules);
    });
  }
  within("asks", () => checkKeys("action", asks, Object.keys(rules.actions)));
  for (const [type, questions] of Object.entries(asks)) {
    if (typeof questions === "function") continue;
    within(`asks.${type}`, () => checkQuestions(questions, components));
  }
  within("screen", () => {
    checkKeys("screen key", screen, [...SCREEN_TEXTS, ...SCREEN_HOOKS]);
    for (const [name, part] of Object.entries(screen)) {
      if (SCREEN_TEXTS.includes(name)) expectText(part, name);
      else if (part !== undefined) checkFunction(name, part);
    }
    parseMarkup(screen.help ?? "");
  });
}

function checkBinding(binding: KeyBinding, { actions, tiles }: Rules): void {
  const hasMeaning = isFields(binding) && ("type" in binding || "command" in binding);
  expect(hasMeaning, binding, "a key's meaning", '{ "type": … }, { "command": … } or null');
  expectText(binding.help, "help");
  if (!isCommand(binding)) {
    const { type } = binding;
    if (!Object.hasOwn(actions, type)) throw unknownName("action", type, Object.keys(actions));
    return checkData(binding, "the action");
  }
  const { command, to } = binding, tileNames = tiles.map(({ name }) => name);
  if (!SCREEN_COMMANDS.includes(command)) throw unknownName("command", command, SCREEN_COMMANDS);
  checkKeys("field", binding, ["command", "help", ...command === "travel" ? ["to"] : []]);
  if (command === "travel" && !tileNames.includes(to!)) throw unknownName("tile", to, tileNames);
}

/** Checks an action's questions. Those that a function gives are checked when they are asked. */
export function checkQuestions(questions: readonly Question[], components: Components): void {
  expect(Array.isArray(questions), questions, "questions", "a list");
  for (const question of questions) {
    expect(isFields(question), question, "a question", 'an object such as { "for": "item" }');
    const fields = QUESTION_FIELDS.get(question.for);
    if (!fields) throw unknownName("kind of question", question.for, QUESTION_FIELDS.keys());
    checkKeys("field", question, ["for", "title", "field", ...fields]);
    expectText(question.title, "title");
    expectText(question.field, "field");
    if (question.for === "item") checkItemQuestion(question.with, question.from, components);
    if (question.for === "choice") checkChoices(question.choices);
    if (question.for === "target") {
      checkDistance(question.range, "range", components);
      checkDistance(question.radius, "radius", components);
    }
  }
}

function checkItemQuestion(having: string | undefined, from = "pack", components: Components) {
  expect(from === "pack" || from === "floor", from, "from", '"pack" or "floor"');
  const names = [...components.values()].flatMap(({ name, groups = [] }) => [name, ...groups]);
  if (having === undefined || names.includes(having)) return;
  throw unknownName("component or group", having, new Set(names));
}

function checkChoices(choices: unknown): void {
  expect(Array.isArray(choices), choices, "choices", "a list");
  for (const choice of choices as unknown[]) {
    const isRow = typeof choice === "string" ||
      isFields(choice) && typeof choice.label === "string" && choice.value !== undefined;
    expect(isRow, choice, "a choice", "text, or an object with label and value");
  }
}

function checkDistance(distance: unknown, what: string, components: Components): void {
  if (typeof distance !== "string") {
    const fits = distance === undefined || typeof distance === "number" && distance >= 0;
    return expect(fits, distance, what, 'a number of cells, or "component.field"');
  }
  const [name, field] = distance.split("."), component = components.get(name);
  if (!component) throw unknownName("component", name, components.keys());
  const fields = Object.keys(component.defaults);
  if (!fields.includes(field)) throw unknownName(`field of ${name}`, field, fields);
}
