import { existsSync } from "node:fs";
import { Command, InvalidArgumentError, Option } from "@commander-js/extra-typings";
import { EXIT_CODES, UsageError } from "../../base/errors.ts";
import { isRuleModule } from "../../runner/files/open_rules.ts";
import { exitCodeOf } from "../../runner/run_scenario.ts";
import { discover, type Shard, shardOf } from "../../runner/testing/discover.ts";
import { baudOption, deviceOption, examples, seedOption } from "../options.ts";
import { findProject } from "../project.ts";
import { namedRules } from "../project_rules.ts";
import { checkOutputPath, startReporting, withReporting } from "../reporting.ts";
import {
  filterOption,
  requireParamsUsed,
  setOption,
  timeoutOption,
  updateOption,
} from "../scenario_options.ts";
import { denoTest, exclusionsOf } from "../test_process.ts";
import { followingFiles } from "../watch_test_files.ts";

function toShard(text: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text.trim())?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError("Write it like 2/3: the second of three shards.");
}

function checkRuleModule(path: string): void {
  const refuse = (why: string) => new UsageError(`Cannot test with the rules ${path}: ${why}`);
  if (!isRuleModule(path)) {
    throw refuse("it is no module\nA recording of built-in rules or a game.json holds its own.");
  }
  if (!existsSync(path)) throw refuse("no such file or folder");
}

const watchOption = new Option(
  "--watch",
  "run again when a test is added, or it or what it imports changes",
)
  .conflicts(["baseline", "reportFile", "report", "html", "markdown"]);

export const command = withReporting(
  new Command("test")
    .description("run scenarios and recordings as regression tests, with deno test")
    .argument("[paths...]", "files, or folders with *_test.ts, *.test.ts and *.recording.json", [
      ".",
    ])
    .addOption(filterOption).addOption(updateOption).addOption(watchOption)
    .option("--rules <module>", "the rules of recordings that cannot hold their own")
    .option("--shard <i/n>", "split the test files into n groups, and run group i", toShard)
    .option("--parallel", "run several files at once, unless they would share a real device")
    .option("--junit <file>", "write a JUnit report")
    .addOption(timeoutOption).addOption(seedOption).addOption(deviceOption).addOption(baudOption)
    .addOption(setOption),
)
  .addHelpText("after", examples("test", "test tests/ --shard 1/3 --junit results.xml"))
  .action(async (paths, options) => {
    const { seed, device, baud, update, shard, filter, junit, set: params, timeout } = options;
    const nothingFound = (hint: string) =>
      new UsageError(`Cannot find a scenario in ${paths.join(", ")}\n${hint}`);
    if (junit !== undefined) checkOutputPath(junit);
    if (options.rules !== undefined) checkRuleModule(options.rules);
    const project = await findProject(paths[0]);
    const found = discover(paths, exclusionsOf(project));
    if (found.length === 0) {
      throw nothingFound(
        "Tests are named *_test.ts, *.test.ts or *.recording.json; `init` writes one.",
      );
    }
    const ourShare = (all: string[]) => shard ? shardOf(all, shard) : all, files = ourShare(found);
    const reporting = await startReporting("test", options);

    const settings = { seed, device, baud, update, params, timeoutSeconds: timeout };
    const named = await namedRules(options.rules, paths[0]);
    const run = (files: string[], stop?: AbortSignal) =>
      denoTest({ ...options, files, project, settings, named, stop });
    const { code, interrupted, results, ran } = options.watch
      ? await followingFiles(() => ourShare(discover(paths, exclusionsOf(project))), run)
      : await run(files);
    // A failure before any test has run is a file that does not load.
    const ownFailure = code === 0 ? 0 : EXIT_CODES[ran ? "check" : "input"];
    const exitCode = interrupted || code === EXIT_CODES.interrupted
      ? EXIT_CODES.interrupted
      : results.reduce((worst, one) => Math.max(worst, exitCodeOf(one)), ownFailure);
    // What one shard lacks may be in another.
    if (exitCode === EXIT_CODES.passed && files.length === found.length) {
      if (filter ? !ran : results.length === 0) {
        throw nothingFound(
          filter
            ? `No name matches ${filter}.`
            : 'Call scenario("name", (bench) => { … }) in a test.',
        );
      }
      requireParamsUsed(params, results);
    }
    Deno.exitCode = await reporting.finish({ scenarios: results, seed }, exitCode);
  });
