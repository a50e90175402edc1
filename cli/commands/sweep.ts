import { Command, InvalidArgumentError, Option } from "@commander-js/extra-typings";
import { UsageError } from "../../base/errors.ts";
import { figure } from "../../base/format.ts";
import { toFraction, toSeconds } from "../../base/units.ts";
import { interruption } from "../../runner/interruption.ts";
import { isShared } from "../../runner/runs/settings.ts";
import { parseSeeds, parseShard, parseVariants } from "../../runner/sweep/plan.ts";
import { mergeShards, originOf, shardData, type ShardFile } from "../../runner/sweep/shards.ts";
import { runSweep, type Sweep, type SweepOptions } from "../../runner/sweep/sweep.ts";
import { progressBar } from "../../terminal/progress.ts";
import { ranInProject } from "../child_deno.ts";
import { deviceOption, examples, jsonOption, wholeNumber } from "../options.ts";
import { checkOutputPath, startReporting, withReporting } from "../reporting.ts";
import { concludeSweep } from "../sweep_output.ts";

const MAX_JOBS = 256;
const MAX_RECORDINGS = 100;

function countFrom(least: number, most: number): (text: string) => number {
  return (text) => {
    const count = wholeNumber(text);
    if (count >= least && count <= most) return count;
    throw new InvalidArgumentError(`Give a number from ${least} to ${most}.`);
  };
}

/** Each thread gets an emulated board of its own, but there is only one of a real device. */
function jobsFor(device: string, asked: number | undefined): number {
  if (!isShared(device)) return asked ?? navigator.hardwareConcurrency;
  if ((asked ?? 1) === 1) return 1;
  throw new UsageError(`Cannot share ${device} among ${asked} jobs\nLeave --jobs out.`);
}

async function sweepWithProgress(options: SweepOptions): Promise<Sweep> {
  const bar = progressBar("sweep");
  const began = performance.now();
  bar.update(0);
  return await runSweep({
    ...options,
    signal: interruption(),
    onProgress({ size, failures, runs: { start, end } }) {
      const secondsLeft = (performance.now() - began) / 1000 * (end - start - size) / size;
      const counts = `${figure(size)} runs, ${figure(failures)} failed`;
      bar.update(size / (end - start), `${counts}, ${figure(Math.ceil(secondsLeft))} s left`);
    },
  }).finally(() => bar.clear());
}

async function* readShards(paths: string[]): AsyncGenerator<ShardFile> {
  const { readShard } = await import("../../runner/sweep/read_shard.ts");
  for (const path of paths) yield readShard(path);
}

export const command = withReporting(
  new Command("sweep")
    .description("run one scenario over many seeds, on worker threads")
    .argument("<script...>", "one script; with --merge, the shards' files")
    .option("--seeds <a..b>", "the seeds, both ends included", "1..100")
    .option(
      "--set <name=a,b,c>",
      "values for bench.param, compared on the same seeds; repeatable",
      (text, earlier: string[] | undefined) => [...earlier ?? [], text],
    )
    .option("--filter <text>", "pick the scenario whose name holds the text")
    .option("--jobs <n>", "how many threads (default: one a core)", countFrom(1, MAX_JOBS))
    .option(
      "--timeout <time>",
      "how long one seed may take; 0 is no limit (default: 60s)",
      toSeconds,
    )
    .option(
      "--min-pass-rate <share>",
      "exit 0 where at least this share passes (default: 100%)",
      (text) => toFraction(text, "a pass rate"),
    )
    .option("--recordings <n>", "how many failed seeds to record", countFrom(0, MAX_RECORDINGS), 3)
    .option("--shard <i/n>", "run only this part of the seeds", parseShard)
    .addOption(
      new Option("--merge", "join the results of shards in place of running")
        .conflicts(["seeds", "set", "filter", "jobs", "timeout", "shard", "device"]),
    )
    .option("--out <file>", "write the JSON result to a file; a shard's can be merged")
    .option("--csv <file>", "write every run's outcome and values")
    .addOption(deviceOption).addOption(jsonOption),
)
  .addHelpText(
    "after",
    examples(
      "sweep balance.ts --seeds 1..1000 --set apple=30,40,50",
      "sweep balance.ts --seeds 1..100000 --shard 1/2 --out shard1.json",
      "sweep --merge shard1.json shard2.json",
    ),
  )
  .action(async (paths, options) => {
    if (!options.merge && await ranInProject(paths[0])) return;
    const { device, filter, shard, recordings, timeout } = options;
    for (const path of [options.out, options.csv]) if (path !== undefined) checkOutputPath(path);
    const output = {
      ...options,
      reporting: await startReporting("sweep", options),
      shard: undefined,
    };
    if (options.merge) {
      Deno.exitCode = await concludeSweep(await mergeShards(readShards(paths), recordings), output);
      return;
    }
    const [script, ...others] = paths;
    if (others.length > 0) {
      throw new UsageError(`Cannot sweep ${paths.length} files\nName one script, or add --merge.`);
    }
    const origin = shard && await originOf(script);
    const sweep = await sweepWithProgress({
      ...{ script, filter, device, shard, recordings },
      plan: { seeds: parseSeeds(options.seeds), variants: parseVariants(options.set ?? []) },
      jobs: jobsFor(device, options.jobs),
      timeoutSeconds: timeout,
    });
    Deno.exitCode = await concludeSweep(sweep, {
      ...output,
      shard: shard && origin && shardData(sweep, shard, origin),
    });
  });
