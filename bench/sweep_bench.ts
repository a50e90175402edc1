// How a sweep scales with jobs and seeds, and what keeping a report costs a quick run.
import { fromFileUrl, join } from "@std/path";
import { BYTES_PER_RUN, BYTES_PER_VALUE } from "../runner/sweep/tally.ts";
import { type Figure, timeInTurns } from "./support/figures.ts";
import { peakMemory, runProgram } from "./support/processes.ts";

const ROOT = fromFileUrl(new URL("../", import.meta.url));
const CLI = ["run", "-A", "--config", join(ROOT, "deno.json"), join(ROOT, "main.ts")];
const BALANCE_SEEDS = 100;

const SMALL_GAME = `
  import { scenario } from "gridbench";
  scenario("a short game", (bench) => {
    const game = bench.game({ map: "#@.B.#" });
    game.wait(10);
    bench.measure("health", game.player.hp);
  });`;

async function speedUp(folder: string): Promise<Figure> {
  const script = join(ROOT, "scripts/balance_sweep.ts");
  const args = [
    ...CLI,
    "sweep",
    script,
    `--seeds=1..${BALANCE_SEEDS}`,
    "--min-pass-rate=0",
    "--json",
  ];
  const outputs = new Set<string>();
  const sweepWith = (jobs: number) => async () =>
    outputs.add(await runProgram(Deno.execPath(), [...args, `--jobs=${jobs}`], folder));
  const [one, two] = await timeInTurns([sweepWith(1), sweepWith(2)], 2);
  if (outputs.size > 1) throw new Error("the results differ between runs");
  return {
    name: "balance sweep, 2 jobs against 1",
    value: one / two,
    atLeast: 1.7,
    detail: `${two.toFixed(2)} s against ${
      one.toFixed(2)
    } s for ${BALANCE_SEEDS} seeds, with start-up`,
  };
}

async function memoryGrowth(folder: string): Promise<Figure> {
  const peakAt = (seeds: number) =>
    peakMemory(
      Deno.execPath(),
      [...CLI, "sweep", "small.ts", `--seeds=1..${seeds}`, "--jobs=2"],
      folder,
    );
  const [few, many] = [await peakAt(10_000), await peakAt(100_000)];
  const results = 90_000 * (BYTES_PER_RUN + BYTES_PER_VALUE);
  const megabytes = (bytes: number) => `${(bytes / 1e6).toFixed(1)} MB`;
  return {
    name: "memory added from 10,000 to 100,000 seeds, against results",
    value: (many - few) / results,
    atMost: 1,
    detail: `peak ${megabytes(few)}, then ${megabytes(many)}; the added results take ${
      megabytes(results)
    }`,
  };
}

async function reportCost(folder: string): Promise<Figure> {
  const runWith = (flag: string) => () =>
    runProgram(Deno.execPath(), [...CLI, "run", "small.ts", flag], folder);
  const [kept, none] = await timeInTurns([runWith("--report"), runWith("--no-report")], 11);
  return {
    name: "a game-only run that keeps a report, against none",
    value: kept / none,
    detail: `${(kept * 1000).toFixed(0)} ms against ${(none * 1000).toFixed(0)} ms`,
  };
}

export default async function* (): AsyncGenerator<Figure> {
  const folder = await Deno.makeTempDir();
  try {
    await Deno.writeTextFile(join(folder, "small.ts"), SMALL_GAME);
    yield await speedUp(folder);
    yield await memoryGrowth(folder);
    yield await reportCost(folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
