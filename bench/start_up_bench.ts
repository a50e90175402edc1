// How long a game-only `run` takes from start to exit, report included, beside Deno doing nothing.
import { fromFileUrl, join } from "@std/path";
import { type Figure, timeInTurns } from "./support/figures.ts";
import { runProgram } from "./support/processes.ts";

const MAIN = fromFileUrl(new URL("../main.ts", import.meta.url));

const SCRIPT = `import { expect, scenario } from "gridbench";
scenario("a hundred turns in a generated cave", (bench) => {
  const game = bench.game();
  game.wait(100);
  expect(game.turn).toBeGreaterThan(0);
});`;

export default async function* (): AsyncIterable<Figure> {
  const folder = await Deno.makeTempDir({ prefix: "gridbench-" });
  try {
    await Deno.writeTextFile(join(folder, "game.ts"), SCRIPT);
    const deno = (...args: string[]) => () => runProgram(Deno.execPath(), args, folder);
    const [ours, bare] = await timeInTurns(
      [deno("run", "-A", MAIN, "run", "game.ts"), deno("eval", "1")],
      15,
    );
    yield {
      name: "a game-only run, against deno eval 1",
      value: ours / bare,
      atMost: 5,
      detail: `${(ours * 1000).toFixed(0)} ms against ${(bare * 1000).toFixed(0)} ms`,
    };
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
