// Loads REXPaint's largest picture beside gunzip, which only inflates it.
import { fromFileUrl, join } from "@std/path";
import { loadMap, saveMap, Screen } from "gridbench";
import { type Figure, timeInTurns } from "./support/figures.ts";
import { peakMemory, runProgram } from "./support/processes.ts";
import { temporaryFolder } from "./support/temporary_folder.ts";

const SIDE = 2500;
const MAIN = fromFileUrl(new URL("../main.ts", import.meta.url));

const milliseconds = (seconds: number) => `${Math.round(seconds * 1000)} ms`;

/** Shaded walls and floors, which compress about as well as a drawn map. */
function drawn(width: number, height: number): Screen {
  const screen = new Screen(width, height);
  for (let at = 0; at < screen.glyphs.length; at++) {
    const noise = Math.imul(at ^ at >>> 7, 0x9e3779b1) >>> 28;
    screen.glyphs[at] = noise < 5 ? 0x23 : 0x2e;
    screen.fg[at] = 0x606060 + (noise & 3) * 0x101010;
  }
  return screen;
}

async function* largest(name: string, path: string): AsyncIterable<Figure> {
  const [ours, gunzip] = await timeInTurns([
    () => loadMap(path),
    () => runProgram("gunzip", ["--test", path]),
  ], 3);
  yield {
    name: `load a ${name} 2500×2500 .xp, against gunzip`,
    value: ours / gunzip,
    atMost: 3,
    detail: `${milliseconds(ours)} against ${milliseconds(gunzip)}`,
  };
  for (
    const [what, args] of [["load", ["--json"]], ["convert", ["--out", `${path}.txt`]]] as const
  ) {
    const bytes = await peakMemory(Deno.execPath(), ["run", "-A", MAIN, "map", path, ...args]);
    yield {
      name: `peak memory of \`map\` to ${what} it`,
      value: bytes / 1e6,
      unit: "MB",
      atMost: 350,
    };
  }
}

export default async function* (): AsyncIterable<Figure> {
  await using folder = await temporaryFolder();
  for (
    const [name, screen] of [["blank", new Screen(SIDE, SIDE)], [
      "drawn",
      drawn(SIDE, SIDE),
    ]] as const
  ) {
    await saveMap(join(folder.path, `${name}.xp`), screen);
    yield* largest(name, join(folder.path, `${name}.xp`));
  }
}
