import { Command, InvalidArgumentError, Option } from "@commander-js/extra-typings";
import { EXIT_CODES, within } from "../../base/errors.ts";
import { plain } from "../../base/text.ts";
import { toAnsi } from "../../core/console/ansi.ts";
import { FASTEST, ReplaySession, SLOWEST } from "../../core/play/replay_session.ts";
import { playRecording, type Verdict, verifyRecording } from "../../core/rules/reopen.ts";
import { openRecording } from "../../runner/files/game_files.ts";
import { openRules, rulesFor } from "../../runner/files/open_rules.ts";
import { colourDepth } from "../../terminal/colour_depth.ts";
import { watchInTerminal } from "../../terminal/game_sessions.ts";
import { writeOutput } from "../../terminal/output.ts";
import { paint } from "../../terminal/style.ts";
import { examples, jsonOption, printJson } from "../options.ts";
import { namedRules, ranInProjectOf } from "../project_rules.ts";
import { coloursOption, logOption } from "../terminal_options.ts";

export const command = new Command("replay")
  .description("verify a recording, or watch it")
  .argument("<file>", "a recording, from `play --record` or a failed scenario")
  .addOption(new Option("--watch", "play it back in the terminal").conflicts("json"))
  .addOption(
    new Option("--speed <n>", "actions a second to watch at (default: 10)").argParser(speed)
      .implies({ watch: true }),
  )
  .option(
    "--rules <rules>",
    "a module, game.json or rule set to play it under, in place of its own",
  )
  .addOption(coloursOption).addOption(logOption).addOption(jsonOption)
  .addHelpText(
    "after",
    examples("replay bug.recording.json", "replay bug.recording.json --watch --speed 30"),
  )
  .action(async (file, { watch, speed = 10, rules, colours, log, json }) => {
    const named = await namedRules(rules);
    if (await ranInProjectOf(named)) return;
    const recording = await openRecording(file);
    const options = {
      rules: await (rules === undefined ? rulesFor(recording.rules, named) : openRules(rules)),
    };
    const verdict = within(file, () => verifyRecording(recording, options));
    if (watch) {
      const session = new ReplaySession(
        () => playRecording(recording, options),
        recording.actions.length,
        speed,
      );
      if (await watchInTerminal(session, { colours, log })) {
        Deno.exitCode = EXIT_CODES.interrupted;
        return;
      }
      const width = Math.min(80, Deno.consoleSize().columns || 80);
      writeOutput(toAnsi(session.game.screen({ width, height: 20 }), colours ?? colourDepth()));
    }
    if (json) printJson({ file, matches: !verdict.mismatch, ...verdict });
    else console.log(describe(file, verdict, recording.hash));
    if (verdict.mismatch) Deno.exitCode = EXIT_CODES.check;
  });

function speed(text: string): number {
  if (+text >= SLOWEST && +text <= FASTEST) return +text;
  throw new InvalidArgumentError(`Give a number from ${SLOWEST} to ${FASTEST}.`);
}

function describe(file: string, { turns, mismatch }: Verdict, hash: string): string {
  if (!mismatch) {
    const count = `${turns} ${turns === 1 ? "turn" : "turns"}`;
    return `${paint("green", "✓")} ${plain(file)} plays as recorded: ${count}, hash ${plain(hash)}`;
  }
  const where = mismatch.turn === 0 ? "in its set-up, at turn 0" : `at turn ${mismatch.turn}`;
  const differences = mismatch.differences.map((difference) => `\n  ${plain(difference)}`);
  return `${paint("red", "✗")} ${plain(file)} first differs ${where}:${differences.join("")}`;
}
