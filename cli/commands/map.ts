import { Command } from "@commander-js/extra-typings";
import { UsageError } from "../../base/errors.ts";
import { plain } from "../../base/text.ts";
import { ansiLines } from "../../core/console/ansi.ts";
import type { Screen } from "../../core/console/screen.ts";
import { vocabularyOf } from "../../core/engine/map_level.ts";
import type { Legend, Rules } from "../../core/engine/rules.ts";
import { applyLegend, type MapWithLegend } from "../../core/maps/editors/apply_legend.ts";
import { EditorMap } from "../../core/maps/editors/editor_map.ts";
import { type MapSource, mapToScreen } from "../../core/maps/map_source.ts";
import { Picture } from "../../core/maps/picture.ts";
import { readMapFile } from "../../runner/files/load_map.ts";
import { saveMap } from "../../runner/files/save_map.ts";
import { colourDepth } from "../../terminal/colour_depth.ts";
import { writeOutput } from "../../terminal/output.ts";
import { legendOption, levelOption, readLegend } from "../map_options.ts";
import { examples, jsonOption, printJson } from "../options.ts";
import { contentsText, listContents } from "../print/map_contents.ts";
import { chooseRules, rulesOption } from "../project_rules.ts";

export const command = new Command("map")
  .description("show or convert a map or picture")
  .argument("<file>", "a map from Tiled, LDtk or REXPaint, or as text, CSV or JSON")
  .option("--out <file>", "convert to .xp, .txt, .ans, .html or .json")
  .addOption(legendOption).addOption(levelOption).addOption(rulesOption)
  .option("--encoding <name>", "of text that is not UTF-8, UTF-16 or CP437, such as windows-1252")
  .addOption(jsonOption)
  .addHelpText(
    "after",
    examples(
      "map cellar.xp",
      "map cellar.xp --out cellar.html",
      "map crypt.tmx --legend 1:wall,Monster:bat",
      "map world.ldtk --level Cellar",
    ),
  )
  .action(async (file, { out, encoding: given, level, json, ...options }) => {
    const wantsGame = options.legend !== undefined || options.rules !== undefined;
    const chosen = wantsGame ? await chooseRules(options.rules) : undefined;
    if (wantsGame && !chosen) return;
    const { map: source, format, encoding } = await readMapFile(file, { encoding: given, level });
    if (encoding === "cp437" && !given) {
      console.error(
        `${plain(file)} is not UTF-8, and was read as CP437; --encoding names another.`,
      );
    }
    const drawn = chosen && withLegend(source, await readLegend(options.legend), chosen.rules);
    const listing = source instanceof EditorMap ? listContents(source, drawn) : undefined;
    const map = drawn?.map ?? source, { width, height } = map;
    const layers = source instanceof Picture ? source.layers.length : listing?.layers ?? 1;
    if (out !== undefined) await saveMap(out, map);
    if (json) return printJson({ width, height, format, encoding, out, ...listing, layers });
    if (out === undefined) show(mapToScreen(map), format === "xp");
    else console.log(`Wrote ${plain(out)}, ${width}×${height}.`);
    if (listing) writeOutput(contentsText(listing, mapToScreen(map)));
    for (const note of listing?.notes ?? []) console.error(plain(note));
  });

function withLegend(map: MapSource, legend: Legend = {}, rules: Rules): MapWithLegend {
  if (map instanceof EditorMap) {
    return applyLegend(map, legend, vocabularyOf(rules, Object.keys(rules.templates)));
  }
  throw new UsageError(
    "Cannot apply a legend or rules to this map: it has glyphs already\n" +
      "They are for the tile numbers of a map from Tiled, LDtk or CSV.",
  );
}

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
