import { Command } from "@commander-js/extra-typings";
import { EXIT_CODES, within } from "../../base/errors.ts";
import { plain } from "../../base/text.ts";
import { shrinkRecording } from "../../core/bugs/shrink_recording.ts";
import { openRecording } from "../../runner/files/game_files.ts";
import { isRuleModule, openRules, rulesFor } from "../../runner/files/open_rules.ts";
import { invariantsOption, openInvariants } from "../bugs/invariants_file.ts";
import { bugJson, bugText, testFileOption, writeBugTest } from "../bugs/report_bug.ts";
import { examples, jsonOption, printJson } from "../options.ts";
import { namedRules, ranInProjectOf } from "../project_rules.ts";

export const command = new Command("shrink")
  .description("cut a recording down to the actions that break an invariant, and write a test")
  .argument("<file>", "a recording, from `play --record`, a built site or a failed scenario")
  .option("--rules <rules>", "a module, game.json or rule set to play it under")
  .addOption(invariantsOption).addOption(testFileOption).addOption(jsonOption)
  .addHelpText("after", examples("shrink bug.recording.json --invariants checks.ts"))
  .action(async (file, { out, json, ...options }) => {
    const named = await namedRules(options.rules);
    if (await ranInProjectOf([...named, options.invariants ?? ""])) return;
    const recording = await openRecording(file);
    const rules = options.rules === undefined
      ? await rulesFor(recording.rules, named)
      : await openRules(options.rules);
    const source = options.rules ?? (rules && await moduleWith(rules.name, named));
    const own = await openInvariants(options.invariants, source);
    const bug = within(
      file,
      () => shrinkRecording(recording, { rules, invariants: own?.invariants }),
    );
    if (!bug) {
      const advice = "Say what should hold in a module, and give it with --invariants.";
      return json
        ? printJson({ file })
        : console.log(`No invariant breaks in ${plain(file)}.\n${advice}`);
    }
    const test = writeBugTest(bug, out, { rules: source, invariants: own?.path });
    if (json) printJson({ file, bug: bugJson(bug, test) });
    else console.log(bugText(bug, test));
    Deno.exitCode = EXIT_CODES.check;
  });

async function moduleWith(name: string, named: readonly string[]): Promise<string | undefined> {
  for (const path of named.filter(isRuleModule)) {
    if ((await openRules(path)).name === name) return path;
  }
}
