// The options of the commands that read a map from an editor.
import { Option } from "@commander-js/extra-typings";
import { UsageError } from "../base/errors.ts";
import { quoted } from "../base/text.ts";
import type { Legend } from "../core/engine/rules.ts";
import { parseJson } from "../core/maps/parse_json.ts";
import { decodeText } from "../core/text/decode_text.ts";
import { readInputFile } from "../hw/read_input_file.ts";
import { namingFile } from "../runner/files/naming_file.ts";

const LARGEST_LEGEND = 1e6;

/** `readLegend` reads its value. */
export const legendOption = new Option(
  "--legend <pairs>",
  "what the map's numbers and classes mean, such as 1:wall,Monster:bat, or a .json file",
);

/** Chooses a level in a file that holds several. */
export const levelOption = new Option("--level <name>", "of an LDtk project; the first by default");

/** A legend from `KEY:NAME` pairs with commas between them, or from a JSON file of one object. */
export async function readLegend(given: string | undefined): Promise<Legend | undefined> {
  if (given === undefined) return undefined;
  if (!/\.json$/i.test(given)) return Object.fromEntries(given.split(",").map(pairOf));
  const bytes = await readInputFile(given, LARGEST_LEGEND);
  const legend = await namingFile(given, () => parseJson(decodeText(bytes)));
  if (typeof legend === "object" && legend && !Array.isArray(legend)) return legend as Legend;
  throw new UsageError(`Cannot use ${given} as a legend\nGive an object such as { "1": "wall" }.`);
}

function pairOf(text: string): [string, string] {
  const [, key, name] = text.match(/^(.+):(.+)$/) ?? [];
  if (key) return [key.trim(), name.trim()];
  throw new UsageError(
    `Cannot use ${quoted(text)} in a legend\nGive pairs such as 1:wall,2:floor, or a .json file.`,
  );
}
