// Writes a game that was played at the prompt as a regression test.
import { existsSync } from "node:fs";
import { basename } from "node:path";
import { checkOptions } from "../../base/checks.ts";
import { UsageError } from "../../base/errors.ts";
import { Game } from "../../core/game/game.ts";
import {
  type Action,
  createGame,
  type GameOptions,
  type Recording,
  type Rules,
  verifyRecording,
} from "../../core/mod.ts";
import { isRuleModule } from "../../runner/files/open_rules.ts";
import { writeAtomically } from "../../runner/files/write_atomically.ts";
import type { ChosenRules } from "../project_rules.ts";
import { literal, specifierOf } from "../test_source.ts";

export interface SaveTestOptions {
  /** The scenario's name; by default the file's. */
  readonly name?: string;
  readonly overwrite?: boolean;
}

/** The actions that have a method of their own, with the field that is its argument. */
const METHODS = new Map([
  ["move", "direction"],
  ["pickUp", "item"],
  ["drop", "item"],
  ["eat", "item"],
  ["wait", ""],
  ["ascend", ""],
  ["descend", ""],
]);

function callOf(action: Action): string {
  const { type, ...fields } = action;
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  const fits = METHODS.has(type) && given.every(([key]) => key === METHODS.get(type));
  return fits
    ? `game.${type}(${given.map(([, value]) => literal(value))})`
    : `game.act(${literal(action)})`;
}

function statementsOf(actions: readonly Action[]): string[] {
  const runs: { call: string; count: number }[] = [];
  for (const call of actions.map(callOf)) {
    if (runs.at(-1)?.call === call) runs.at(-1)!.count++;
    else runs.push({ call, count: 1 });
  }
  return runs.map(({ call, count }) => {
    if (count === 1) return `${call};`;
    return call === "game.wait()"
      ? `game.wait(${count});`
      : `for (let i = 0; i < ${count}; i++) ${call};`;
  });
}

/** The game as calls, where calls alone bring it about: a script's edits cannot be written so. */
function asCalls(
  { rules, setup, actions, hash }: Recording,
  imported?: Rules,
): string[] | undefined {
  if (rules.from !== "built-in" && !imported || typeof setup.map === "object") return undefined;
  const options = { rules: rules.name, ...setup } as GameOptions;
  try {
    const game = createGame({ ...options, rules: imported ?? rules.name });
    for (const action of actions) game.act(action);
    if (game.hash() !== hash) return undefined;
  } catch {
    return undefined;
  }
  const source = imported ? `{ rules, ${literal(setup).slice(2)}` : literal(options);
  return [`const game = bench.game(${source});`, ...statementsOf(actions)];
}

function asReplay(recording: Recording, imported?: Rules): string[] {
  const wayOut =
    "Save it with saveRecording(path, game), and pass your rules to verifyRecording in a test.";
  if (recording.rules.from === "script" && !imported || recording.components.length > 0) {
    throw new UsageError(`Cannot save a test: the game runs code of your own\n${wayOut}`);
  }
  const { mismatch } = verifyRecording(recording, { rules: imported });
  if (mismatch) {
    throw new UsageError(
      `Cannot save a test: turn ${mismatch.turn} does not play the same again\n${
        mismatch.differences[0]
      }`,
    );
  }
  return [
    "// Calls alone cannot rebuild this game, so it is played from its recording.",
    `const recording = parseRecording(${JSON.stringify(JSON.stringify(recording))});`,
    `const [game] = [...playRecording(recording${imported ? ", { rules }" : ""})];`,
    "bench.adopt(game);",
  ];
}

/** From the most telling to the most sensitive, so that the first to fail explains the most. */
function checksOf(game: Game): string[] {
  const { x, y } = game.player;
  const status = game.status().map(({ label, value }) => [label, value]);
  return [
    `expect(game.turn).toBe(${game.turn});`,
    `expect([game.player.x, game.player.y]).toEqual([${x}, ${y}]);`,
    `expect(game.status().map(({ label, value }) => [label, value]))\n    .toEqual(${
      literal(status)
    });`,
    `expect(game.messages.slice(-3)).toEqual(${literal(game.messages.slice(-3))});`,
    `expect(game.hash()).toBe("${game.hash()}");`,
  ];
}

/** With `specifier`, the game's rules are the default export of that module. */
function testSourceOf(game: Game, name: string, specifier?: string): string {
  const recording = game.recording(), imported = specifier ? game.rules : undefined;
  const calls = asCalls(recording, imported);
  const rulesImport = specifier ? `import rules from ${JSON.stringify(specifier)};\n` : "";
  const imports = calls ? "expect, scenario" : "expect, parseRecording, playRecording, scenario";
  const body = [...calls ?? asReplay(recording, imported), "", ...checksOf(game)];
  return `import { ${imports} } from "gridbench";\n${rulesImport}\nscenario(${
    JSON.stringify(name)
  }, (bench) => {\n` +
    `${body.map((line) => line && `  ${line}`).join("\n")}\n});\n`;
}

/** Returns the path that it wrote: "walk" becomes "walk_test.ts". */
export function saveTest(
  game: unknown,
  wanted: string,
  options: SaveTestOptions = {},
  chosen?: ChosenRules,
): string {
  checkOptions("saveTest", options, ["name", "overwrite"]);
  if (!(game instanceof Game)) throw new UsageError("Cannot save a test: `game` holds no game");
  if (typeof wanted !== "string" || wanted === "") {
    throw new UsageError(
      'Cannot save a test without a file name\nWrite it like saveTest("walk_test.ts").',
    );
  }
  const path = /\.m?[jt]s$/.test(wanted) ? wanted : `${wanted.replace(/_test$/, "")}_test.ts`;
  if (existsSync(path) && !options.overwrite) {
    throw new UsageError(
      `Cannot save ${path}: it exists\nChoose another name, or pass { overwrite: true }.`,
    );
  }
  const name = options.name ??
    (basename(path).replace(/[._]?(test)?\.m?[jt]s$/, "").replaceAll("_", " ") || path);
  const isImported = chosen?.rules === game.rules && isRuleModule(chosen.given);
  const specifier = isImported ? specifierOf(chosen.given, path) : undefined;
  writeAtomically(path, testSourceOf(game, name, specifier));
  return path;
}
