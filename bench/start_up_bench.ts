// How long a game-only `run` takes from start to exit, report included, beside Deno doing nothing.
import { join } from "@std/path";
import { type Figure, timeInTurns } from "./support/figures.ts";
import { ROOT, runProgram } from "./support/processes.ts";
import { releasedRoot } from "./support/released.ts";
import { temporaryFolder } from "./support/temporary_folder.ts";

const SCRIPT = `import { expect, scenario } from "gridbench";
scenario("a hundred turns in a generated cave", (bench) => {
  const game = bench.game();
  game.wait(100);
  expect(game.turn).toBeGreaterThan(0);
});`;

/** What a run would take if gridbench's own code were free. */
const PACKAGES_ALONE = 'import "@commander-js/extra-typings"; import "@std/expect";';

export default async function* (): AsyncIterable<Figure> {
  await using folder = await temporaryFolder();
  await Deno.writeTextFile(join(folder.path, "game.ts"), SCRIPT);
  await Deno.writeTextFile(join(folder.path, "packages.ts"), PACKAGES_ALONE);
  const deno = (...args: string[]) => () => runProgram(Deno.execPath(), args, folder.path);
  const run = (root: string) => deno("run", "-A", join(root, "main.ts"), "run", "game.ts");
  const [bare, ours, released, packages] = await timeInTurns([
    deno("eval", "1"),
    run(ROOT),
    run(await releasedRoot()),
    deno("run", "-A", "--config", join(ROOT, "deno.json"), "packages.ts"),
  ], 15);
  const figure = (name: string, seconds: number): Figure => ({
    name: `${name}, against deno eval 1`,
    value: seconds / bare,
    detail: `${(seconds * 1000).toFixed(0)} ms against ${(bare * 1000).toFixed(0)} ms`,
  });
  yield { ...figure("a game-only run", ours), atMost: 3 };
  yield figure("the same by the release", released);
  yield figure("loading commander and expect alone", packages);
}
