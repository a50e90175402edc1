// How a sweep scales with jobs, as whole commands with their start-up.
import { join } from "@std/path";
import type { Figure } from "./support/figures.ts";
import { CLI, ROOT, runProgram } from "./support/processes.ts";

/** Each thread loads and compiles the game anew, which weighs on the shorter sweep. */
const SHORT = 800, LONG = 2400;

function sweep(seeds: number, ...options: string[]): Promise<string> {
  return runProgram(Deno.execPath(), [
    ...[...CLI, "sweep", join(ROOT, "scripts/balance_sweep.ts"), `--seeds=1..${seeds}`],
    ...["--min-pass-rate=0", "--recordings=0", "--json", ...options],
  ]);
}

async function timed<Result>(work: () => Promise<Result>): Promise<[Result, number]> {
  const start = performance.now();
  return [await work(), (performance.now() - start) / 1000];
}

async function* scaling(seeds: number): AsyncGenerator<Figure, number> {
  const [ofOne, one] = await timed(() => sweep(seeds, "--jobs=1"));
  const [ofTwo, two] = await timed(() => sweep(seeds, "--jobs=2"));
  if (ofOne !== ofTwo) throw new Error("1 job and 2 jobs gave different results");
  yield {
    name: `balance sweep of ${seeds} seeds, 2 jobs against 1`,
    value: one / two,
    atLeast: 1.7,
    detail: `${two.toFixed(1)} s against ${one.toFixed(1)} s`,
  };
  return two;
}

export default async function* (): AsyncGenerator<Figure> {
  // This one fills the module cache.
  await sweep(1);
  yield* scaling(LONG);
  const two = yield* scaling(SHORT);

  // What this machine gives to work that shares nothing at all.
  const [, apart] = await timed(() =>
    Promise.all(["1/2", "2/2"].map((shard) => sweep(SHORT, "--jobs=1", `--shard=${shard}`)))
  );
  yield {
    name: "2 jobs against 2 separate processes, half the seeds each",
    value: apart / two,
    detail: `${two.toFixed(1)} s against ${apart.toFixed(1)} s`,
  };
}
