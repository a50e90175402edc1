import { InputError } from "../../base/errors.ts";
import { toAnsi } from "../console/ansi.ts";
import { toHtml } from "../console/html.ts";
import type { Screen } from "../console/screen.ts";
import { decodeText, encodingOf, looksBinary, SNIFFED_BYTES } from "../text/decode_text.ts";
import { type MapSource, mapToScreen } from "./map_source.ts";
import { Picture } from "./picture.ts";
import { parseTextMap } from "./text_map.ts";
import { parseTileMap, toTileMap } from "./tile_map.ts";
import { compressionOf, encodeXp, parseXp } from "./xp.ts";

export interface MapFile {
  readonly map: Picture | Screen;
  readonly format: "xp" | "text" | "json";
  /** Of a text or JSON file. */
  readonly encoding?: string;
}

type Writer = (map: MapSource, name: string) => string | Promise<Uint8Array>;

const WRITERS = new Map<string, Writer>([
  [".xp", (map) => encodeXp(map instanceof Picture ? map : Picture.fromScreen(mapToScreen(map)))],
  [".txt", (map) => mapToScreen(map).toText()],
  [".ans", (map) => toAnsi(mapToScreen(map))],
  [".html", (map, name) => toHtml(mapToScreen(map), name)],
  [".json", (map) => toTileMap(mapToScreen(map))],
]);

/** Formats that a map might be saved in, and that would otherwise be misread as rows of text. */
const UNREAD_FORMATS = [
  [/^\s*<(!doctype html|html[\s>])/i, "an HTML page"],
  [/^\s*<\?xml\s/, "XML"],
  [/^\{\\rtf1/, "rich text"],
  [/^%PDF-\d/, "a PDF document"],
  [/^.PNG\r\n/, "a PNG image"],
] as const;

/** Room for 4096×4096 box-drawing characters in UTF-8. Only a tile map can need more. */
const LARGEST_TEXT_MAP = 52e6;
const TILE_MAP_START = /^\s*(\[\s*)*\{\s*"\w+"\s*:/;

function extensionOf(name: string): string {
  return name.match(/\.[^./\\]*$/)?.[0].toLowerCase() ?? "";
}

/** Reads a map of any format. Its bytes decide which, and where they do not, its name. */
export async function parseMapFile(
  bytes: Uint8Array,
  name: string,
  given?: string,
): Promise<MapFile> {
  const extension = extensionOf(name);
  // Text can start as zlib does, but never as gzip or as version -1 does.
  const versioned = bytes.length > 4 && bytes.subarray(0, 4).every((byte) => byte === 255) &&
    bytes[5] === 0;
  if (extension === ".xp" || compressionOf(bytes) === "gzip" || versioned) {
    return { map: await parseXp(bytes), format: "xp" };
  }
  // The start of a binary file is enough to refuse it by name.
  const wanted = !given && looksBinary(bytes) ? bytes.subarray(0, SNIFFED_BYTES) : bytes;
  const encoding = encodingOf(wanted, given);
  if (wanted.length > LARGEST_TEXT_MAP && (extension !== ".json" || !encoding.startsWith("utf-"))) {
    throw new InputError(
      `Cannot read the map: it is over the limit of ${LARGEST_TEXT_MAP / 1e6} MB for text`,
    );
  }
  const text = decodeText(wanted, encoding);
  const other = UNREAD_FORMATS.find(([start]) => start.test(text));
  if (other) {
    throw new InputError(
      `Cannot read the map: it is ${
        other[1]
      }\nGive a text map, a JSON tile map or a REXPaint .xp file.`,
    );
  }
  return extension === ".json" || TILE_MAP_START.test(text.slice(0, 1000))
    ? { map: parseTileMap(text), format: "json", encoding }
    : { map: parseTextMap(text), format: "text", encoding };
}

/** A map in the format that the name's extension asks for. */
export async function encodeMap(map: MapSource, name: string): Promise<string | Uint8Array> {
  const write = WRITERS.get(extensionOf(name));
  if (write) return await write(map, name.split(/[/\\]/).at(-1)!);
  throw new InputError(
    `Cannot write ${name}: its extension names no format\nUse ${[...WRITERS.keys()].join(", ")}.`,
  );
}
