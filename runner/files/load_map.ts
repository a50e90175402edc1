import { checkKeys } from "../../base/checks.ts";
import type { Screen } from "../../core/console/screen.ts";
import type { MapFile } from "../../core/maps/map_formats.ts";
import { Picture } from "../../core/maps/picture.ts";
import { readInputFile } from "../../hw/read_input_file.ts";
import { filePath } from "./file_path.ts";
import { namingFile } from "./naming_file.ts";

const LIMIT_BYTES = 100e6;

export interface LoadMapOptions {
  /** For text that is neither UTF-8, UTF-16 nor CP437, such as "windows-1252". */
  readonly encoding?: string;
}

/** As `loadMap`, and says what kind of file it was. */
export async function readMapFile(
  path: string | URL,
  options: LoadMapOptions = {},
): Promise<MapFile> {
  checkKeys("option", options, ["encoding"]);
  const bytes = await readInputFile(filePath(path), LIMIT_BYTES);
  const { parseMapFile } = await import("../../core/maps/map_formats.ts");
  return await namingFile(path, () => parseMapFile(bytes, String(path), options.encoding));
}

/** Reads a REXPaint picture, a text map or a JSON tile map, for `bench.game({ map })`. */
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
