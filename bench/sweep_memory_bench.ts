// How a sweep's memory grows with its seeds. The peaks of two processes differ by more than the
// results take, so this follows one sweep's peak as it passes each count.
import { resourceUsage } from "node:process";
import { join } from "@std/path";
import { summarise } from "../runner/sweep/summary.ts";
import { runSweep } from "../runner/sweep/sweep.ts";
import { BYTES_PER_RUN, BYTES_PER_VALUE } from "../runner/sweep/tally.ts";
import type { Figure } from "./support/figures.ts";

const COUNTS = [10_000, 100_000, 200_000];

const SHORT_GAME = `
  import { scenario } from "gridbench";
  scenario("a short game", (bench) => {
    const game = bench.game({ map: "#@.B.#" });
    game.wait(10);
    bench.measure("health", game.player.hp);
  });`;

const peakBytes = () => resourceUsage().maxRSS * 1024;
const megabytes = (bytes: number) => `${(bytes / 1e6).toFixed(1)} MB`;

/** The last peak includes working out the summary. */
async function peaksOf(script: string): Promise<number[]> {
  const peaks: number[] = [];
  const sweep = await runSweep({
    script,
    plan: { seeds: { first: 1, last: COUNTS.at(-1)! }, variants: [{}] },
    device: "uno",
    recordings: 0,
    jobs: 2,
    onProgress: ({ size }) => size >= COUNTS[peaks.length] && peaks.push(peakBytes()),
  });
  const { passed } = summarise(sweep, () => ({ reproduce: "" }));
  if (passed !== COUNTS.at(-1)) throw new Error(`only ${passed} seeds passed`);
  return peaks.with(-1, peakBytes());
}

function growth(peaks: number[], step: number): Figure {
  const [from, to] = COUNTS.slice(step);
  const results = (to - from) * (BYTES_PER_RUN + BYTES_PER_VALUE);
  return {
    name: `memory added from ${from / 1000}k to ${to / 1000}k seeds, against the results`,
    value: (peaks[step + 1] - peaks[step]) / results,
    detail: `peak ${megabytes(peaks[step])}, then ${megabytes(peaks[step + 1])}; ` +
      `the results add ${megabytes(results)}`,
  };
}

export default async function* (): AsyncGenerator<Figure> {
  const folder = await Deno.makeTempDir();
  try {
    await Deno.writeTextFile(join(folder, "short.ts"), SHORT_GAME);
    const peaks = await peaksOf(join(folder, "short.ts"));
    yield { ...growth(peaks, 0), atMost: 1 };
    yield growth(peaks, 1);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
