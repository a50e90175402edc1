// The most memory that a long sweep holds, as a whole command.
import { join } from "@std/path";
import type { Figure } from "./support/figures.ts";
import { CLI, peakMemory } from "./support/processes.ts";
import { temporaryFolder } from "./support/temporary_folder.ts";

const SEEDS = 200_000;

const SHORT_GAME = `
  import { scenario } from "gridbench";
  scenario("a short game", (bench) => {
    const game = bench.game({ map: "#@.B.#" });
    game.wait(10);
    bench.measure("health", game.player.hp);
  });`;

export default async function* (): AsyncGenerator<Figure> {
  await using folder = await temporaryFolder();
  await Deno.writeTextFile(join(folder.path, "short.ts"), SHORT_GAME);
  const sweep = [...CLI, "sweep", "short.ts", `--seeds=1..${SEEDS}`, "--jobs=2"];
  yield {
    name: "peak memory of a sweep of 200,000 seeds in 2 jobs",
    value: await peakMemory(Deno.execPath(), sweep, folder.path) / 1e6,
    unit: "MB",
    // What the manual promises. A leak of 500 bytes a run would break it.
    atMost: 250,
  };
}
