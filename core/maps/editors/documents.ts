// What the readers of Tiled's and LDtk's files share: checking a document, and finding its neighbours.
import * as v from "valibot";
import { quoted } from "../../../base/text.ts";
import { refuse } from "../map_errors.ts";

/** Reads a file that a map names, by its path from the map's folder. It throws if it cannot. */
export type ReadNeighbour = (path: string) => Promise<string>;

/** A measure in pixels. */
export const pixels = v.pipe(v.number(), v.minValue(-1e9), v.maxValue(1e9));
/** A position that counts cells. */
export const wholeNumber = v.pipe(pixels, v.integer());
/** A number of cells. */
export const count = v.pipe(wholeNumber, v.minValue(0));
/** The size of a cell in pixels. */
export const cellSize = v.pipe(pixels, v.gtValue(0));

/** The document with its defaults filled in, or an error that names the first wrong field. */
export function checked<Schema extends v.GenericSchema>(
  schema: Schema,
  document: unknown,
  place = "",
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, document, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const path = [place, v.getDotPath(issue)].filter(Boolean).join(": ") || "the whole document";
  throw refuse(
    issue.input === undefined ? `${path} is missing` : `${path} cannot be ${quoted(issue.input)}`,
  );
}

/** Custom properties as text. Lists, objects and values that are not set cannot be matched. */
export function asText(entries: readonly (readonly [string, unknown])[]): Record<string, string> {
  return Object.fromEntries(
    entries.filter(([, value]) => value !== undefined && typeof value !== "object")
      .map(([name, value]) => [name, String(value)]),
  );
}
