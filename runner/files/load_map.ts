import { dirname, resolve } from "node:path";
import { checkKeys } from "../../base/checks.ts";
import { fileProblem, InputError } from "../../base/errors.ts";
import type { Screen } from "../../core/console/screen.ts";
import type { MapFile } from "../../core/maps/map_formats.ts";
import { Picture } from "../../core/maps/picture.ts";
import { decodeText } from "../../core/text/decode_text.ts";
import { readInputFile } from "../../hw/read_input_file.ts";
import { filePath } from "./file_path.ts";
import { namingFile } from "./naming_file.ts";

const LIMIT_BYTES = 100e6;

/** How `loadMap` reads a file. */
export interface LoadMapOptions {
  /** For text that is neither UTF-8, UTF-16 nor CP437, such as "windows-1252". */
  readonly encoding?: string;
  /** The name of a level in an LDtk project. The first is the default. */
  readonly level?: string;
}

/** As `loadMap`, and says what kind of file it was. */
export async function readMapFile(
  path: string | URL,
  options: LoadMapOptions = {},
): Promise<MapFile> {
  checkKeys("option", options, ["encoding", "level"]);
  const bytes = await readInputFile(filePath(path), LIMIT_BYTES);
  const { parseMapFile } = await import("../../core/maps/map_formats.ts");
  const readNeighbour = (name: string) => readBeside(filePath(path), name);
  return await namingFile(
    path,
    () => parseMapFile(bytes, String(path), { ...options, readNeighbour }),
  );
}

/** A map may name any path. A device or a pipe could block, and a share would reach the network. */
async function readBeside(mapPath: string, name: string): Promise<string> {
  if (/^[/\\]{2}/.test(name)) throw new InputError("it is on another machine");
  const path = resolve(dirname(mapPath), name.replaceAll("\\", "/"));
  const info = await Deno.stat(path).catch((error) => {
    throw new InputError(fileProblem(error));
  });
  if (!info.isFile) throw new InputError("it is no ordinary file");
  return decodeText(await readInputFile(path, LIMIT_BYTES));
}

/**
 * Reads a map for `bench.game({ map })`: from Tiled, LDtk or REXPaint, or as text, CSV or JSON.
 * The game's `legend` says what an editor's tile numbers, classes and properties mean.
 *
 * @example
 * ```ts
 * import { createGame, expect, loadMap } from "gridbench";
 *
 * await Deno.writeTextFile("corridor.csv", "1,7,0,8,1\n");
 * const legend = { 0: "floor", 1: "wall", 7: "player", 8: "apple" };
 * const game = createGame({ map: await loadMap("corridor.csv"), legend });
 * expect(game.nearest("apple")?.x).toBe(3);
 * ```
 */
export async function loadMap(
  path: string | URL,
  options?: LoadMapOptions,
): Promise<Picture | Screen> {
  return (await readMapFile(path, options)).map;
}

/** As `loadMap`, for editing: a text or tile map becomes a picture of one layer. */
export async function loadPicture(path: string | URL, options?: LoadMapOptions): Promise<Picture> {
  const map = await loadMap(path, options);
  return map instanceof Picture ? map : Picture.fromScreen(map);
}
