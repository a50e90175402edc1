import { Command } from "@commander-js/extra-typings";
import { plain } from "../../base/text.ts";
import { ansiLines } from "../../core/console/ansi.ts";
import type { Screen } from "../../core/console/screen.ts";
import { mapToScreen } from "../../core/maps/map_source.ts";
import { Picture } from "../../core/maps/picture.ts";
import { readMapFile } from "../../runner/files/load_map.ts";
import { saveMap } from "../../runner/files/save_map.ts";
import { colourDepth } from "../../terminal/colour_depth.ts";
import { writeOutput } from "../../terminal/output.ts";
import { examples, jsonOption, printJson } from "../options.ts";

export const command = new Command("map")
  .description("show or convert a map or picture")
  .argument("<file>", "a REXPaint .xp picture, a text map or a JSON tile map")
  .option("--out <file>", "convert to .xp, .txt, .ans, .html or .json")
  .option("--encoding <name>", "of text that is not UTF-8, UTF-16 or CP437, such as windows-1252")
  .addOption(jsonOption)
  .addHelpText("after", examples("map cellar.xp", "map cellar.xp --out cellar.html"))
  .action(async (file, { out, encoding: given, json }) => {
    const { map, format, encoding } = await readMapFile(file, { encoding: given });
    const { width, height } = map;
    const layers = map instanceof Picture ? map.layers.length : 1;
    if (encoding === "cp437" && !given) {
      console.error(
        `${plain(file)} is not UTF-8, and was read as CP437; --encoding names another.`,
      );
    }
    if (out !== undefined) await saveMap(out, map);
    if (json) printJson({ width, height, layers, format, encoding, out });
    else if (out !== undefined) console.log(`Wrote ${plain(out)}, ${width}×${height}.`);
    else show(mapToScreen(map), format === "xp");
  });

function show(screen: Screen, isPicture: boolean): void {
  const columns = (Deno.stdout.isTerminal() && Deno.consoleSize().columns) || Infinity;
  const coloured = isPicture || screen.bg.some(Boolean) || screen.fg.some((fg) => fg !== 0xffffff);
  for (const line of ansiLines(screen, coloured ? colourDepth() : "none", columns)) {
    if (!writeOutput(line)) return;
  }
  if (screen.width > columns) {
    console.error(
      `The terminal shows ${columns} of ${screen.width} columns; --out keeps them all.`,
    );
  }
}
