import type * as v from "valibot";
import { InputError } from "../../../base/errors.ts";
import { excerpt } from "../../../base/text.ts";
import { parseJson } from "../parse_json.ts";
import { checked, type ReadNeighbour } from "./documents.ts";
import {
  templateSchema,
  type TiledObject,
  type TiledTileset,
  tilesetSchema,
} from "./tiled_documents.ts";
import { withoutFlips } from "./tiled_tiles.ts";
import { parseTiledXml } from "./tiled_xml.ts";

/** What a tileset says of one of its tiles. */
export interface TileFacts {
  /** Its class, or the empty name. */
  readonly type: string;
  readonly properties: Readonly<Record<string, string>>;
  /** Which point of the tile an object's position is, such as "bottomleft". */
  readonly alignment: string;
}

interface Tileset {
  readonly firstNumber: number;
  readonly path: string;
  readonly alignment: string;
  readonly tiles: Map<number, Omit<TileFacts, "alignment">>;
}

/** A Tiled map's tilesets and object templates. One that cannot be read leaves a note. */
export class TiledLibrary {
  readonly #tilesets: Tileset[] = [];
  readonly #templates = new Map<string, TiledObject | undefined>();

  constructor(readonly read: ReadNeighbour, readonly notes: string[]) {}

  /** Takes in a map's tilesets, and reads those that are in files of their own. */
  async addTilesets(entries: readonly TiledTileset[]): Promise<void> {
    for (const entry of entries) {
      const { source, firstgid } = entry;
      const tileset = source && await this.#open(source, "tileset", tilesetSchema) || entry;
      this.#tilesets.push({
        firstNumber: firstgid,
        path: resolved("", source),
        alignment: tileset.objectalignment,
        tiles: tilesOf(tileset),
      });
    }
    this.#tilesets.sort((a, b) => a.firstNumber - b.firstNumber);
  }

  /** A tile belongs to the last tileset that starts at or before its number. */
  tile(number: number): TileFacts {
    const tileset = this.#tilesets.findLast(({ firstNumber }) => firstNumber <= number);
    const facts = tileset?.tiles.get(number - tileset.firstNumber);
    return { type: "", properties: {}, ...facts, alignment: tileset?.alignment ?? "" };
  }

  /** The object with all that it takes from its template. */
  async complete(object: TiledObject): Promise<TiledObject> {
    const path = object.template;
    if (path && !this.#templates.has(path)) this.#templates.set(path, await this.#template(path));
    const template = this.#templates.get(path);
    if (!template) return object;
    const own = Object.entries(object).filter(([, value]) => value !== undefined && value !== "");
    const properties = { ...template.properties, ...object.properties };
    return { ...template, ...Object.fromEntries(own), properties };
  }

  /** A template numbers its tile by a tileset of its own, which the map may list anywhere. */
  async #template(path: string): Promise<TiledObject | undefined> {
    const { object, tileset } = await this.#open(path, "template", templateSchema) ?? {};
    if (!object?.gid || !tileset) return object;
    const inMap = this.#tilesets.find((known) => known.path === resolved(path, tileset.source));
    const gid = inMap && inMap.firstNumber + withoutFlips(object.gid) - tileset.firstgid;
    return { ...object, gid: gid ?? 0 };
  }

  async #open<Schema extends v.GenericSchema>(
    path: string,
    what: "tileset" | "template",
    schema: Schema,
  ): Promise<v.InferOutput<Schema> | undefined> {
    try {
      const text = await this.read(path);
      return checked(schema, /^\s*</.test(text) ? parseTiledXml(text, what) : parseJson(text));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const why = error.message.split("\n")[0].replace(/^Cannot read .*?: /, "");
      this.notes.push(
        `The ${what} ${excerpt(path)} was not read (${why}), ` +
          "so its classes and properties are unknown.",
      );
    }
  }
}

function tilesOf({ tiles, tileproperties }: TiledTileset): Tileset["tiles"] {
  const listed = Array.isArray(tiles)
    ? tiles
    : Object.entries(tiles).map(([id, tile]) => ({ ...tile, id: Number(id) }));
  const facts: Tileset["tiles"] = new Map();
  for (const { id, properties, ...tile } of listed) {
    facts.set(id, { type: tile.type || tile.class, properties });
  }
  for (const [id, properties] of Object.entries(tileproperties)) {
    facts.set(Number(id), { type: facts.get(Number(id))?.type ?? "", properties });
  }
  return facts;
}

/** The path that the file at `from` means by `path`, in a form that can be compared. */
function resolved(from: string, path: string): string {
  const parts = from.split(/[/\\]/).slice(0, -1), kept: string[] = [];
  for (const part of [...parts, ...path.split(/[/\\]/)]) {
    if (part === ".." && kept.length > 0 && kept.at(-1) !== "..") kept.pop();
    else if (part !== ".") kept.push(part);
  }
  return kept.join("/");
}
