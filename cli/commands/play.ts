import { Command, Option } from "@commander-js/extra-typings";
import { EXIT_CODES, UsageError } from "../../base/errors.ts";
import { plain, quoted } from "../../base/text.ts";
import type { Game } from "../../core/game/game.ts";
import { PlaySession } from "../../core/play/play_session.ts";
import { outcomeOf } from "../../core/play/windows.ts";
import { createGame } from "../../core/rules/create_game.ts";
import { messageOf, scriptFrames } from "../../runner/faults.ts";
import { openGameUnder, saveRecording } from "../../runner/files/game_files.ts";
import { type LoadMapOptions, readMapFile } from "../../runner/files/load_map.ts";
import { isRuleModule, openRules, rulesFor } from "../../runner/files/open_rules.ts";
import { newestSave, SaveSlot } from "../../runner/files/save_slot.ts";
import { interruption } from "../../runner/interruption.ts";
import { commandLine } from "../../runner/reproduce.ts";
import { playInTerminal } from "../../terminal/game_sessions.ts";
import { writeOutput } from "../../terminal/output.ts";
import { legendOption, levelOption, readLegend } from "../map_options.ts";
import { examples } from "../options.ts";
import { namedRules, ranInProjectOf, rulesOption } from "../project_rules.ts";
import { coloursOption, logOption } from "../terminal_options.ts";

export const command = new Command("play")
  .description("play in the terminal")
  .argument("[rules]", "the same as --rules")
  .addOption(rulesOption)
  .option("--map <file>", "play on a map from Tiled, LDtk or REXPaint, or as text, CSV or JSON")
  .addOption(legendOption).addOption(levelOption)
  .option("--encoding <name>", "of a text map that is not UTF-8, UTF-16 or CP437")
  .option("--seed <seed>", "a whole number or any text; a new one each time by default")
  .option("--record <file>", "write a recording, for `replay` and `test`")
  .option("--save <file>", "where quitting saves the game (default: in .gridbench/saves)")
  .addOption(
    new Option("--resume [file]", "go on with a saved game, by default the last").conflicts([
      "map",
      "seed",
    ]),
  )
  .addOption(coloursOption).addOption(logOption)
  .addHelpText(
    "after",
    examples(
      "play",
      "play --rules scavenger --seed 7",
      "play dungeon --seed tuesday",
      "play --rules rules.ts",
      "play --map cellar.xp --record cellar.recording.json",
      "play --map crypt.tmx --legend 1:wall,Monster:bat",
      "play --resume",
    ),
  )
  .action(async (file, { resume, record, colours, log, ...options }) => {
    if (file !== undefined && options.rules !== undefined) {
      throw new UsageError(`Cannot play ${file} together with --rules\nGive one of them.`);
    }
    if (file !== undefined && /\.(xp|txt|tmx|tmj|ldtk|csv)$/i.test(file)) {
      throw new UsageError(
        `Cannot use ${file} as a game.json\nTo play on it: ${commandLine(["play", "--map", file])}`,
      );
    }
    const given = file ?? options.rules, named = await namedRules(given);
    if (await ranInProjectOf(named)) return;
    const resumed = resume === true ? newestSave() : resume, notes: string[] = [];
    const game = resumed === undefined
      ? await newGame({ ...options, rules: named[0] }, notes)
      : await resumeGame(resumed, given, named);
    const errors: unknown[] = [];
    const slot = new SaveSlot(game, options.save ?? resumed);
    // A closing terminal sends its signal twice, and the second must not cut the save short.
    interruption();
    let begun = false, interrupted = true;
    try {
      interrupted = await playInTerminal((terminal) => {
        // A file that cannot be written should be heard of before an hour of play, not after it.
        if (record !== undefined) saveRecording(record, game);
        begun = true;
        return new PlaySession(game, terminal, {
          file: slot,
          notes,
          onError: (error) => errors.push(error),
        });
      }, { colours, log });
    } finally {
      try {
        if (begun && interrupted && slot.wanted) slot.save();
      } finally {
        if (begun && record !== undefined) saveRecording(record, game);
      }
    }
    // After a hang-up there is no terminal left, and console.log would throw.
    writeOutput(`${plain(farewell(game, slot, record, given), { keepLines: true })}\n`);
    if (interrupted) Deno.exitCode = EXIT_CODES.interrupted;
    else if (errors.length > 0) {
      const lines = [
        `The rules threw an error: ${messageOf(errors[0])}`,
        ...scriptFrames(errors[0]),
      ];
      console.error(plain(lines.join("\n"), { keepLines: true }));
      Deno.exitCode = EXIT_CODES.script;
    }
  });

/** A save goes on under the rules that it was made with, so `given` must have their name. */
function resumeGame(path: string, given: string | undefined, named: string[]): Promise<Game> {
  return openGameUnder(path, async (source) => {
    if (given === undefined) return await rulesFor(source, named);
    const rules = await openRules(given);
    if (rules.name === source.name) return rules;
    throw new UsageError(
      `Cannot resume ${path} with ${given}: it is a game of ${quoted(source.name)}`,
    );
  });
}

async function newGame(
  options: { rules?: string; map?: string; legend?: string; seed?: string } & LoadMapOptions,
  notes: string[],
): Promise<Game> {
  const rules = await openRules(options.rules ?? "cave");
  const seed = options.seed ?? 1 + Math.floor(Math.random() * 999_999);
  const { level } = options;
  if (options.map === undefined) {
    if (options.legend === undefined && level === undefined) return createGame({ rules, seed });
    throw new UsageError("Cannot use --legend or --level without a map\nName one with --map.");
  }
  const { map, encoding } = await readMapFile(options.map, { encoding: options.encoding, level });
  if (encoding === "cp437" && !options.encoding) notes.push("The map was read as CP437.");
  return createGame({ rules, seed, map, legend: await readLegend(options.legend) });
}

function farewell(game: Game, slot: SaveSlot, record?: string, given?: string): string {
  // A module's code is in no file that the game writes, so the next command needs it again.
  const again = given !== undefined && isRuleModule(given) ? ["--rules", given] : [];
  return [
    `${game.rules.name}, seed ${game.seed}. ${
      game.over ? outcomeOf(game) : `You left on turn ${game.turn}.`
    }`,
    slot.used && !game.over &&
    `Saved. To go on: ${commandLine(["play", "--resume", slot.path, ...again])}`,
    record !== undefined &&
    `Recorded. To watch: ${commandLine(["replay", record, "--watch", ...again])}`,
  ].filter(Boolean).join("\n");
}
