// What `map` lists under the picture of a map from Tiled, LDtk or CSV.
import { plain } from "../../base/text.ts";
import type { Screen } from "../../core/console/screen.ts";
import type { MapWithLegend } from "../../core/maps/editors/apply_legend.ts";
import { countKinds, type EditorMap, type MapKind } from "../../core/maps/editors/editor_map.ts";
import { table } from "../../terminal/table.ts";

const LISTED_KINDS = 60, WIDEST_LABEL = 48;

interface ListedKind extends Omit<MapKind, "colour"> {
  /** How many cells or objects are of this sort. */
  readonly count: number;
  /** Its glyph in the picture without a legend. */
  readonly glyph?: string;
  /** What the legend makes of it. */
  readonly meaning?: string;
}

/** The fields that `map --json` adds for an editor's map. */
export interface MapListing {
  readonly layers: number;
  readonly objects: number;
  readonly level?: string;
  readonly levels?: readonly string[];
  readonly kinds: readonly ListedKind[];
  /** With a legend, what each glyph of the picture means. */
  readonly legend?: MapWithLegend["legend"];
  readonly notes: readonly string[];
}

/** Every sort of tile and object on a map, layer by layer and in the order of their numbers. */
export function listContents(map: EditorMap, drawn?: MapWithLegend): MapListing {
  const { kinds, layers, objects, level, levels, notes } = map.contents;
  const counts = countKinds(map.contents), order = [...new Set(kinds.map(({ layer }) => layer))];
  const listed = kinds.map(({ colour: _, ...kind }, at) => ({
    ...kind,
    count: counts[at],
    ...drawn ? { meaning: drawn.meanings[at] } : { glyph: map.kindGlyphs[at] },
  })).sort((a, b) =>
    order.indexOf(a.layer) - order.indexOf(b.layer) || (a.number ?? 0) - (b.number ?? 0)
  );
  return {
    layers: layers.length,
    objects: objects.length,
    level,
    levels,
    kinds: listed,
    legend: drawn?.legend,
    notes: drawn?.warnings ?? notes,
  };
}

/** The listing as a table, with a hint at what to do next. */
export function contentsText(listing: MapListing, { width, height }: Screen): string {
  const { kinds, level, levels = [], legend } = listing;
  // Tiles with a name or a property, and objects, are what a legend is most likely to speak of.
  const rank = (kind: ListedKind) => labelOf(kind) ? Number.MAX_SAFE_INTEGER : kind.count;
  const shown = new Set(kinds.toSorted((a, b) => rank(b) - rank(a)).slice(0, LISTED_KINDS));
  const rows = kinds.filter((kind) => shown.has(kind)).map((kind) => [
    kind.glyph ?? "",
    String(kind.number ?? ""),
    shortened(labelOf(kind)),
    shortened(kind.layer),
    String(kind.count),
    legend ? plain(kind.meaning ?? "(no meaning)") : "",
  ]);
  const headings = ["glyph", "number", "class and properties", "layer", "count", "is"];
  const used = [...headings.keys()].filter((column) => rows.some((row) => row[column]));
  const right = [1, 4].map((column) => used.indexOf(column));
  const others = levels.filter((name) => name !== level);
  const glyphs = Object.entries(legend ?? {}).filter(([glyph]) => glyph !== " ");
  return [
    "",
    `${level === undefined ? "" : `${plain(level)}, `}${width}×${height} cells`,
    ...rows.length
      ? [table([headings, ...rows].map((row) => used.map((at) => row[at])), right)]
      : [],
    ...kinds.length > rows.length ? [`${kinds.length - rows.length} more are in --json.`] : [],
    ...others.length > 0 ? [`Other levels, for --level: ${plain(others.join(", "))}`] : [],
    legend
      ? `Glyphs: ${plain(glyphs.map((entry) => entry.join(" ")).join(", "))}`
      : `To play on it, say what these are: --legend ${exampleKey(kinds)}:wall,…`,
    "",
  ].join("\n");
}

function labelOf({ names, properties }: ListedKind): string {
  return [...names, ...Object.entries(properties).map((entry) => entry.join("="))].join(", ");
}

function shortened(text: string): string {
  return plain(text.length > WIDEST_LABEL ? `${text.slice(0, WIDEST_LABEL - 1)}…` : text);
}

function exampleKey(kinds: readonly ListedKind[]): number {
  return kinds.find(({ number }) => number !== undefined)?.number ?? 1;
}
