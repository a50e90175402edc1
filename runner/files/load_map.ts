import type { Screen } from "../../core/console/screen.ts";
import { InputError } from "../../core/errors.ts";
import { parseTextMap } from "../../core/maps/text_map.ts";
import { parseXp, type Picture } from "../../core/maps/xp.ts";
import { readInputFile } from "../../hw/files.ts";

const LIMIT_BYTES = 100e6;

/** Reads a REXPaint `.xp` picture or a text map, for `bench.game({ map })`. */
export async function loadMap(path: string | URL): Promise<Picture | Screen> {
  const bytes = await readInputFile(path, LIMIT_BYTES);
  try {
    return /\.xp$/i.test(String(path))
      ? parseXp(bytes)
      : parseTextMap(new TextDecoder().decode(bytes));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}
