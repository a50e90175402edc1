import type { EditBatch } from "../history/edits.ts";
import { Past } from "../history/past.ts";
import { CHECK_WORDS } from "../history/step_log.ts";
import { copyData, isFields } from "../plain_data.ts";
import type { Action } from "../rules.ts";
import { hashWorld } from "../state_hash.ts";
import type { World } from "../world.ts";
import { checkHeading, damaged, parseDocument, VERSIONS } from "./documents.ts";
import { type RuleSource, sourceOf } from "./rule_sources.ts";
import { type SetupData, setupData } from "./setup_data.ts";

/** A game from its start, as plain JSON. */
export interface Recording {
  /** Tells it from a save and from other JSON. */
  readonly format: "gridbench-recording";
  /** Of the format. A newer one than this release writes is refused. */
  readonly version: number;
  /** Their name, and the game.json that they came from, if any. */
  readonly rules: RuleSource;
  /** Components that a script attached and the rules do not list. */
  readonly components: readonly string[];
  /** The seed, the map and the other options that the game began with. */
  readonly setup: SetupData;
  /** `game.turn` at the end. */
  readonly turns: number;
  /** `game.hash()` at the end. */
  readonly hash: string;
  /** Refused ones too. */
  readonly actions: readonly Action[];
  /** What a script changed by other means than actions. */
  readonly edits: readonly EditBatch[];
  /** One for the start, then one for each action. */
  readonly checks: readonly string[];
  /** The status line's values over time, by label. */
  readonly status: readonly [label: string, runs: number[]][];
}

const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));
const CHECK = new RegExp(`^000[0-2][0-9a-f]{${4 * (CHECK_WORDS - 1)}}$`);

export function recordingOf(world: World, past: Past): Recording {
  const { rules } = world.game, { log } = past, listed = world.rulebook.components;
  const digits = new Array<string>(2 * CHECK_WORDS);
  const checkAt = (step: number) => {
    for (let word = 0; word < CHECK_WORDS; word++) {
      digits[2 * word] = HEX[log.wordAt(step, word) >> 8];
      digits[2 * word + 1] = HEX[log.wordAt(step, word) & 255];
    }
    return digits.join("");
  };
  return {
    format: "gridbench-recording",
    version: VERSIONS.recording,
    rules: copyData(sourceOf(rules)),
    components: [...world.components].filter(([name, one]) => listed.get(name) !== one).map((
      [name],
    ) => name),
    setup: setupData(world.setup),
    turns: world.turn,
    hash: hashWorld(world),
    actions: Array.from({ length: past.steps }, (_, at) => past.actions.list[log.actionAt(at + 1)]),
    edits: copyData(past.batches),
    checks: Array.from({ length: log.length }, (_, step) => checkAt(step)),
    status: [...past.trends.runs].map(([label, runs]) => [label, [...runs]]),
  };
}

/** Reads a recording's text. A damaged or newer one is refused. */
export function parseRecording(text: string): Recording {
  return checkRecording(parseDocument("recording", text));
}

export function checkRecording(given: unknown): Recording {
  const recording = checkHeading("recording", given);
  const expect = (key: string, what: string, holds: boolean) => {
    if (!holds) throw damaged("recording", `${key}: expected ${what}`);
  };
  const expectEach = (key: string, what: string, holds: (member: unknown) => boolean) => {
    const list = recording[key];
    expect(key, "a list", Array.isArray(list));
    const wrong = (list as unknown[]).findIndex((member) => !holds(member));
    expect(`${key}[${wrong}]`, what, wrong < 0);
    return list as unknown[];
  };
  const { rules, setup, turns, hash } = recording;
  expect("rules", "a name", isFields(rules) && typeof rules.name === "string");
  expect("setup", "a seed", isFields(setup) && Number.isSafeInteger(setup.seed));
  expect("turns", "a whole number", Number.isInteger(turns));
  expect("hash", "text", typeof hash === "string");
  expectEach("components", "a name", (name) => typeof name === "string");
  expectEach("edits", "edits with their moment", isEditBatch);
  expectEach("status", "a label and numbers", isTrend);
  const actions = expectEach("actions", "a type", (one) => isFields(one) && !!one.type);
  const checks = expectEach(
    "checks",
    "a check",
    (one) => typeof one === "string" && CHECK.test(one),
  );
  expect("checks", "one more than there are actions", checks.length === actions.length + 1);
  return recording as unknown as Recording;
}

function isEditBatch(batch: unknown): boolean {
  return isFields(batch) && Number.isInteger(batch.after) && Number.isInteger(batch.event) &&
    Array.isArray(batch.edits) && batch.edits.every(Array.isArray);
}

function isTrend(trend: unknown): boolean {
  return Array.isArray(trend) && typeof trend[0] === "string" && Array.isArray(trend[1]) &&
    trend[1].length % 3 === 0 && trend[1].every(Number.isFinite);
}

export function pastOf({ actions, checks, edits, status }: Recording): Past {
  const past = new Past();
  checks.forEach((check, step) => {
    const at = past.log.add(step === 0 ? 0 : past.actions.numberOf(actions[step - 1]));
    for (let word = 0; word < CHECK_WORDS; word++) {
      past.log.words[at + word] = parseInt(check.slice(4 * word, 4 * word + 4), 16);
    }
  });
  past.batches = [...edits];
  for (const [label, runs] of status) past.trends.runs.set(label, runs);
  return past;
}
