import { existsSync } from "node:fs";
import { join } from "@std/path";

/** esbuild heads each module with its path. Deno keeps a package in `<name>/<version>/`. */
const MODULE_PATH =
  /^\s*(?:\/\/ |")(.+?\/((?:@[\w.-]+\/)?[\w.-]+)\/(\d+\.\d+\.\d+[\w.-]*))\/\S+$/gm;

/** The licences of the packages that went into these bundles, which must not be minified. */
export function licencesOf(bundles: Iterable<string>): string {
  const folders = new Map<string, string>();
  for (const text of bundles) {
    for (const [, folder, name, version] of text.matchAll(MODULE_PATH)) {
      if (existsSync(join(folder, "package.json"))) folders.set(`${name} ${version}`, folder);
    }
  }
  return [...folders].sort().map(([title, folder]) => {
    const file = [...Deno.readDirSync(folder)].find(({ name }) => /^licen[cs]e/i.test(name));
    const text = file
      ? Deno.readTextFileSync(join(folder, file.name))
      : `Licence: ${JSON.parse(Deno.readTextFileSync(join(folder, "package.json"))).license}`;
    return `${title}\n\n${text.trim()}\n`;
  }).join(`\n${"-".repeat(80)}\n`);
}
