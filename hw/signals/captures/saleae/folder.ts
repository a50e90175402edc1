import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** Logic 2 exports a folder with a file for each channel. Empty for any other path. */
export function exportedFiles(path: string | URL): string[] {
  try {
    const folder = path instanceof URL ? fileURLToPath(path) : path;
    const order = (name: string) => parseInt(name.split("_")[1]) + (name[0] === "a" ? 1000 : 0);
    return [...Deno.readDirSync(folder)].map(({ name }) => name)
      .filter((name) => /^(digital|analog)_\d{1,3}\.bin$/.test(name))
      .sort((a, b) => order(a) - order(b)).map((name) => join(folder, name));
  } catch {
    return [];
  }
}
