import { InputError } from "../../base/errors.ts";
import { toAnsi } from "../console/ansi.ts";
import { toHtml } from "../console/html.ts";
import type { Screen } from "../console/screen.ts";
import { decodeText, encodingOf, looksBinary, SNIFFED_BYTES } from "../text/decode_text.ts";
import { looksLikeCsvMap, parseCsvMap } from "./editors/csv_map.ts";
import { refuse } from "./map_errors.ts";
import { parseJson } from "./parse_json.ts";
import type { ReadNeighbour } from "./editors/documents.ts";
import { type MapSource, mapToScreen } from "./map_source.ts";
import { Picture } from "./picture.ts";
import { KNOWN_FORMATS, parseTextMap } from "./text_map.ts";
import { readTileMap, toTileMap } from "./tile_map.ts";
import { compressionOf, encodeXp, parseXp } from "./xp.ts";

/** A map, and what kind of file it came from. */
export interface MapFile {
  readonly map: Picture | Screen;
  readonly format: "xp" | "text" | "json" | "tiled" | "ldtk" | "csv";
  /** Of any file but a picture. */
  readonly encoding?: string;
}

/** How to read a map's bytes. */
export interface MapFileOptions {
  readonly encoding?: string;
  /** The level of an LDtk project. */
  readonly level?: string;
  /** Without it, tilesets and levels in files of their own count as missing. */
  readonly readNeighbour?: ReadNeighbour;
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
  [/^\s*<\?xml\s/, "XML, but no Tiled map"],
  [/^\{\\rtf1/, "rich text"],
  [/^%PDF-\d/, "a PDF document"],
  [/^.PNG\r\n/, "a PNG image"],
] as const;

/** Room for 4096×4096 box-drawing characters in UTF-8. Only a tile map can need more. */
const LARGEST_TEXT_MAP = 52e6;
const JSON_START = /^\s*(\[\s*)*\{\s*"\w+"\s*:/;
const JSON_EXTENSIONS = [".json", ".tmj", ".ldtk", ".ldtkl"];
const TILED_XML_START = /^\s*(<[?!][^>]*>\s*)*<map\s/;

function extensionOf(name: string): string {
  return name.match(/\.[^./\\]*$/)?.[0].toLowerCase() ?? "";
}

/** Reads a map of any format. Its bytes decide which, and where they do not, its name. */
export async function parseMapFile(
  bytes: Uint8Array,
  name: string,
  options: MapFileOptions = {},
): Promise<MapFile> {
  const file = await parseBytes(bytes, name, options);
  if (options.level === undefined || file.format === "ldtk") return file;
  throw refuse("it has no levels to choose from\nOnly an LDtk project holds several.");
}

async function parseBytes(
  bytes: Uint8Array,
  name: string,
  options: MapFileOptions,
): Promise<MapFile> {
  const given = options.encoding, extension = extensionOf(name);
  // Text can start as zlib does, but never as gzip or as version -1 does.
  const versioned = bytes.length > 4 && bytes.subarray(0, 4).every((byte) => byte === 255) &&
    bytes[5] === 0;
  if (extension === ".xp" || compressionOf(bytes) === "gzip" || versioned) {
    return { map: await parseXp(bytes), format: "xp" };
  }
  // The start of a binary file is enough to refuse it by name.
  const wanted = !given && looksBinary(bytes) ? bytes.subarray(0, SNIFFED_BYTES) : bytes;
  const encoding = encodingOf(wanted, given);
  const mayBeLarger = JSON_EXTENSIONS.includes(extension) && encoding.startsWith("utf-");
  if (wanted.length > LARGEST_TEXT_MAP && !mayBeLarger) {
    throw refuse(`it is over the limit of ${LARGEST_TEXT_MAP / 1e6} MB for text`);
  }
  return { ...await parseText(decodeText(wanted, encoding), extension, options), encoding };
}

/** The readers of Tiled's and LDtk's files bring libraries, so each is loaded when it is needed. */
async function parseText(
  text: string,
  extension: string,
  { level, readNeighbour = noNeighbours }: MapFileOptions,
): Promise<MapFile> {
  const start = text.slice(0, SNIFFED_BYTES), isJson = JSON_START.test(start);
  const tiled = async (document: unknown): Promise<MapFile> => {
    const { readTiledMap } = await import("./editors/tiled.ts");
    return { map: await readTiledMap(document, readNeighbour), format: "tiled" };
  };
  if (TILED_XML_START.test(start) || extension === ".tmx" && !isJson) {
    const { parseTiledXml } = await import("./editors/tiled_xml.ts");
    return await tiled(parseTiledXml(text, "map"));
  }
  const other = UNREAD_FORMATS.find(([mark]) => mark.test(start));
  if (other) throw refuse(`it is ${other[1]}\n${KNOWN_FORMATS}`);

  if (isJson || JSON_EXTENSIONS.includes(extension)) {
    const document = parseJson(text, "\nA tile map holds at most 1000×1000 tiles.");
    const has = (key: string) => typeof document === "object" && key in (document ?? {});
    if (has("layerInstances") || has("jsonVersion") || has("defs") && has("levels")) {
      const { readLdtkLevel } = await import("./editors/ldtk.ts");
      return { map: await readLdtkLevel(document as object, readNeighbour, level), format: "ldtk" };
    }
    if (has("tilecount")) throw refuse(`it is a Tiled tileset\n${KNOWN_FORMATS}`);
    if (has("layers") && has("tilewidth") || extension === ".tmj") return await tiled(document);
    return { map: readTileMap(document), format: "json" };
  }
  const isCsv = extension === ".csv" || extension === ".tsv" || looksLikeCsvMap(text);
  const map = isCsv ? parseCsvMap(text) : undefined;
  return map ? { map, format: "csv" } : { map: parseTextMap(text), format: "text" };
}

function noNeighbours(): never {
  throw new InputError("no file can be opened here");
}

/** A map in the format that the name's extension asks for. */
export async function encodeMap(map: MapSource, name: string): Promise<string | Uint8Array> {
  const write = WRITERS.get(extensionOf(name));
  if (write) return await write(map, name.split(/[/\\]/).at(-1)!);
  throw new InputError(
    `Cannot write ${name}: its extension names no format\nUse ${[...WRITERS.keys()].join(", ")}.`,
  );
}
