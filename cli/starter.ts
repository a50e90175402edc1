// The starter project that `init` writes.
import { existsSync } from "node:fs";
import { dirname, join, relative, resolve, SEPARATOR } from "@std/path";
import { fileProblem, UsageError } from "../base/errors.ts";
import { writeAtomically } from "../runner/files/write_atomically.ts";
import { ownFile, ROOT_URL } from "../runner/installation.ts";
import { configIn, readConfig } from "./project.ts";

const FILES = {
  "lamp.ts": `\
// A scenario: a lamp on pin 9 follows the hero's fullness. The board is an emulated Arduino Uno
// until --device names a real one.
import { expect, scenario } from "gridbench";

scenario("the lamp dims as the hero starves", async (bench) => {
  const game = bench.game({ map: "#@#" });
  const board = await bench.board();
  const lamp = board.pwm(9, { name: "lamp" });
  game.on("turn", () => lamp.set(game.player.fullness / 1000));

  for (let step = 0; step < 25; step++) {
    game.wait(10);
    await bench.sleep("40ms");
  }
  expect(game.player.hunger).toBe("Hungry");

  const wave = await board.capture(9, "100ms");
  bench.measure("lamp duty", wave.duty, { near: 0.25, within: "2%" });
});
`,
  "apple_test.ts": `\
// A regression test: any scenario in a file named *_test.ts.
import { expect, scenario } from "gridbench";

scenario("an apple gives 50 fullness", (bench) => {
  const game = bench.game({
    map: \`
    #####
    #@%.#
    #####\`,
  });
  game.move("east");
  game.pickUp();
  game.eat("apple");

  // The hero starts at 500, and each of the three turns costs 1.
  expect(game.player.fullness).toBe(500 + 50 - 3);
});
`,
};

/** Whether this copy of gridbench is the one in a project's node_modules. */
export function isDependencyOf(folder: string): boolean {
  const dependency = join(folder, "node_modules", "gridbench");
  return existsSync(dependency) &&
    Deno.realPathSync(dependency) === Deno.realPathSync(ownFile("./"));
}

/** The tarball or folder that the project takes gridbench from, if a clone would not have it. */
export async function sourceOutside(folder: string): Promise<string | undefined> {
  const manifest = join(folder, "package.json");
  if (!existsSync(manifest)) return undefined;
  const { dependencies, devDependencies } = await readConfig(manifest);
  const source = { ...dependencies, ...devDependencies }.gridbench;
  const path = /^file:(.*)/.exec(String(source))?.[1];
  if (path === undefined) return undefined;
  return resolve(folder, path).startsWith(folder + SEPARATOR) ? undefined : path;
}

/** A copy inside the project gets an address that holds on any machine. */
function addressOfGridbench(folder: string): string {
  return isDependencyOf(folder) ? "./node_modules/gridbench/" : ROOT_URL.href;
}

type Change = [path: string[], value: unknown];

/** What plain `deno` and an editor need, added to what the project's deno.json already says. */
async function configChanges(folder: string, path: string | undefined): Promise<Change[]> {
  const config = path ? await readConfig(path) : {};
  if (config.importMap) {
    throw new UsageError(
      `Cannot add gridbench to ${path}: it names an importMap\nMove those imports into it, and run init again.`,
    );
  }
  // Deno finds our own deno.json beside mod.ts, and takes our packages and types from there.
  return [
    [["imports", "gridbench"], `${addressOfGridbench(folder)}mod.ts`],
    [["imports", "gridbench/core"], `${addressOfGridbench(folder)}core/mod.ts`],
    // Otherwise it would fetch every package named there, those of our own tests too.
    [["unstable"], [...new Set([...config.unstable ?? [], "npm-lazy-caching"])]],
    // Otherwise, beside a package.json, it would refuse the TypeScript in node_modules.
    [["nodeModulesDir"], config.nodeModulesDir ?? "none"],
    // Otherwise it would warn of a build script, which this package's ready binaries do not need.
    [["allowScripts"], config.allowScripts ?? { deny: ["npm:@serialport/bindings-cpp"] }],
  ];
}

async function writeConfig(folder: string): Promise<[string, string]> {
  const { applyEdits, modify } = await import("jsonc-parser");
  const existing = configIn(folder);
  const changes = await configChanges(folder, existing);
  const before = existing && new TextDecoder().decode(Deno.readFileSync(existing));
  const formattingOptions = { insertSpaces: true, tabSize: 2 };
  // Editing the text in place keeps the user's comments.
  const after = changes.reduce(
    (text, [path, value]) => applyEdits(text, modify(text, path, value, { formattingOptions })),
    before?.trim() ? before : "{}\n",
  );
  const path = existing ?? join(folder, "deno.json");
  if (after !== before) writeAtomically(path, after);
  return [relative(folder, path), after === before ? "kept" : existing ? "updated" : "created"];
}

function makeFolder(path: string): void {
  try {
    Deno.mkdirSync(path, { recursive: true });
  } catch (error) {
    throw new UsageError(`Cannot make the folder ${path}: ${fileProblem(error)}`);
  }
}

/** Writes what is missing, replaces no script, and returns what became of each file. */
export async function writeStarter(
  folder: string,
  files: Record<string, string> = FILES,
): Promise<[file: string, fate: string][]> {
  if (configIn(folder) === ownFile("deno.json")) {
    throw new UsageError("Cannot start a project in gridbench's own folder\nRun init in another.");
  }
  const fates = [await writeConfig(folder)];
  for (const [name, text] of Object.entries(files)) {
    const path = join(folder, name);
    const exists = existsSync(path);
    if (!exists) {
      makeFolder(dirname(path));
      writeAtomically(path, text);
    }
    fates.push([name, exists ? "kept" : "created"]);
  }
  return fates;
}
