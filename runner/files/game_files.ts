// Saves, recordings and game.json as files.
import { InputError, UsageError, within } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import type { Rules } from "../../core/engine/rules.ts";
import { documentSizeProblem, LARGEST_DOCUMENT } from "../../core/engine/saves/documents.ts";
import { parseRecording, type Recording } from "../../core/engine/saves/recording.ts";
import type { RuleSource } from "../../core/engine/saves/rule_sources.ts";
import { parseSave } from "../../core/engine/saves/save.ts";
import { Game } from "../../core/game/game.ts";
import { LARGEST_GAME_JSON, parseGameJson } from "../../core/rules/definition/game_json.ts";
import { loadGame, type ReopenOptions } from "../../core/rules/reopen.ts";
import { decodeText, encodingOf } from "../../core/text/decode_text.ts";
import { readInputFile } from "../../hw/read_input_file.ts";
import { filePath } from "./file_path.ts";
import { writeAtomically } from "./write_atomically.ts";

/** Writes the whole save or, on a failure, leaves an existing file as it was. */
export function saveGame(path: string | URL, game: Game): void {
  writeDocument(filePath(path), checkGame(game).save());
}

/** Reads a save. Under rules that a script defined, pass those rules in the options. */
export async function openGame(path: string | URL, options?: ReopenOptions): Promise<Game> {
  const text = await readText(path, LARGEST_DOCUMENT);
  return within(String(path), () => loadGame(text, options));
}

/** As `openGame`, where the rules depend on what the save says of its own. */
export async function openGameUnder(
  path: string,
  rulesFor: (source: RuleSource) => Promise<Rules | undefined>,
): Promise<Game> {
  const text = await readText(path, LARGEST_DOCUMENT);
  const rules = await rulesFor(within(path, () => parseSave(text)).recording.rules);
  return within(path, () => loadGame(text, { rules }));
}

/** Name it `*.recording.json`, and `gridbench test` runs it as a test. */
export function saveRecording(path: string | URL, game: Game): void {
  writeDocument(filePath(path), layOut(checkGame(game).recording()));
}

/** Reads a recording, for `verifyRecording`, `playRecording` or `shrinkRecording`. */
export async function openRecording(path: string | URL): Promise<Recording> {
  const text = await readText(path, LARGEST_DOCUMENT);
  return within(String(path), () => parseRecording(text));
}

/** Reads a game.json, for `bench.game({ rules })`. `base` is rules of your own to build on. */
export async function loadRules(
  path: string | URL,
  options: { base?: Rules } = {},
): Promise<Rules> {
  const text = await readText(path, LARGEST_GAME_JSON);
  return await parseGameJson(text, { ...options, fileName: String(path) });
}

function checkGame(game: Game): Game {
  if (game instanceof Game) return game;
  throw new InputError(`Cannot save ${quoted(game)}: give the game itself`);
}

async function readText(path: string | URL, limitBytes: number): Promise<string> {
  const bytes = await readInputFile(filePath(path), limitBytes), encoding = encodingOf(bytes);
  // JSON is Unicode. A guess at a code page would change names and glyphs without a word.
  if (encoding !== "cp437") return within(String(path), () => decodeText(bytes, encoding));
  throw new InputError(
    `${path}: Cannot read it: it is not UTF-8 or UTF-16\nSave it again as UTF-8.`,
  );
}

/** A file that could not be opened again must not take the place of one that can. */
function writeDocument(path: string, text: string): void {
  const bytes = new TextEncoder().encode(text);
  const problem = documentSizeProblem(text, bytes.length);
  if (problem) throw new UsageError(`Cannot write ${path}: ${problem}`);
  writeAtomically(path, bytes);
}

/** A line for each action, edit and check, so that a recording in version control diffs well. */
function layOut(recording: Recording): string {
  const lines = Object.entries(recording).map(([key, value]) =>
    Array.isArray(value) && value.length > 0
      ? `"${key}": [\n${value.map((member) => JSON.stringify(member)).join(",\n")}\n]`
      : `"${key}": ${JSON.stringify(value)}`
  );
  return `{\n${lines.join(",\n")}\n}\n`;
}
