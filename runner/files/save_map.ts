import type { MapSource } from "../../core/maps/map_source.ts";
import { filePath } from "./file_path.ts";
import { writeAtomically } from "./write_atomically.ts";

/** Writes `.xp`, `.txt`, `.ans`, `.html` or `.json`, by extension. A failure changes no file. */
export async function saveMap(path: string | URL, map: MapSource): Promise<void> {
  const { encodeMap } = await import("../../core/maps/map_formats.ts");
  const name = filePath(path);
  writeAtomically(name, await encodeMap(map, name));
}
