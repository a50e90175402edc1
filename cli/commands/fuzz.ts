import { Command } from "@commander-js/extra-typings";
import { EXIT_CODES } from "../../base/errors.ts";
import { counted } from "../../base/format.ts";
import { plain } from "../../base/text.ts";
import { type BugSearch, findBug } from "../../core/bugs/find_bug.ts";
import { loadMap } from "../../runner/files/load_map.ts";
import { progressBar } from "../../terminal/progress.ts";
import { paint } from "../../terminal/style.ts";
import { invariantsOption, openInvariants } from "../bugs/invariants_file.ts";
import { bugJson, bugText, testFileOption, writeBugTest } from "../bugs/report_bug.ts";
import { legendOption, levelOption, readLegend } from "../map_options.ts";
import { examples, jsonOption, printJson, wholeNumber } from "../options.ts";
import { chooseRules, ranInProjectOf, rulesOption } from "../project_rules.ts";

export const command = new Command("fuzz")
  .description("play at random until an invariant breaks, and write a short test of it")
  .addOption(rulesOption).addOption(invariantsOption)
  .option("--games <n>", "how many games to play", wholeNumber, 50)
  .option("--actions <n>", "the most actions in one game", wholeNumber, 1000)
  .option("--seed <n>", "the first game's seed", wholeNumber, 1)
  .option("--map <file>", "start each game on this map")
  .addOption(legendOption).addOption(levelOption)
  .addOption(testFileOption).addOption(jsonOption)
  .addHelpText(
    "after",
    examples("fuzz --rules rules.ts", "fuzz --rules game.json --invariants checks.ts --games 500"),
  )
  .action(async ({ games, actions, seed, out, json, level, ...options }) => {
    if (options.invariants && await ranInProjectOf([options.invariants])) return;
    const chosen = await chooseRules(options.rules);
    if (!chosen) return;
    const own = await openInvariants(options.invariants, chosen.given);
    const map = options.map === undefined ? undefined : await loadMap(options.map, { level });
    const legend = await readLegend(options.legend), bar = progressBar("Playing");
    let search: BugSearch;
    try {
      search = findBug({
        ...{ rules: chosen.rules, map, legend, seed, games, actions },
        invariants: own?.invariants,
        onGame: (played) => bar.update(played / games, `${played} of ${games} games`),
      });
    } finally {
      bar.clear();
    }
    const { bug, ...work } = search;
    if (!bug) return json ? printJson(work) : console.log(summaryOf(search));
    const test = writeBugTest(bug, out, { rules: chosen.given, invariants: own?.path });
    if (json) printJson({ ...work, bug: bugJson(bug, test) });
    else console.log(bugText(bug, test));
    Deno.exitCode = EXIT_CODES.check;
  });

function summaryOf({ games, actions }: BugSearch): string {
  const total = Object.values(actions).reduce((sum, count) => sum + count, 0);
  const untried = Object.keys(actions).filter((type) => actions[type] === 0);
  const gaps = untried.length === 0 ? "" : `\nNever played: ${plain(untried.join(", "))}. ` +
    "An action needs a key, an entry in `asks` or a bot, and a chance to be used.";
  const work = `${counted(games, "game")} and ${counted(total, "action")}`;
  return `${paint("green", "✓")} Nothing broke in ${work}.${gaps}`;
}
