// Where this copy of gridbench finds the npm packages that it uses.
import { existsSync } from "node:fs";
import { ownFile, ROOT_URL } from "./installation.ts";

/** Addresses by the names that code imports. */
export type Imports = Record<string, string>;

/** The parts of a Deno lock file, each a table. */
export type Lock = Record<string, object | string>;

/**
 * Whether this copy came from an npm package, whose dist/ holds our packages and the dashboard's
 * scripts. A checkout, which alone has tests/, may hold a dist/ that is out of date.
 */
export function isPacked(): boolean {
  return !existsSync(ownFile("tests")) && existsSync(ownFile("dist/imports.json"));
}

/** In a deno.json, a package's entry covers its subpaths. A plain import map has to say so. */
function subpathsOf(name: string, to: string, imports: Imports): [string, string][] {
  const implied = /^(npm|jsr):/.test(to) && !name.endsWith("/") && !(`${name}/` in imports);
  return implied ? [[`${name}/`, `${to.replace(/:\/?/, ":/")}/`]] : [];
}

/** Imports with absolute addresses, so that they hold in any folder. `base` is their file. */
export function placedImports(imports: Imports, base: URL): Imports {
  const place = (text: string) => /^\.{0,2}\//.test(text) ? new URL(text, base).href : text;
  return Object.fromEntries(
    Object.entries(imports)
      .flatMap(([name, to]) => [...subpathsOf(name, to, imports), [place(name), place(to)]]),
  );
}

/** Our own import map. */
export function ownImports(): Imports {
  const file = new URL(isPacked() ? "dist/imports.json" : "deno.json", ROOT_URL);
  return placedImports(JSON.parse(Deno.readTextFileSync(file)).imports, file);
}

/** A lock file's versions, for use with another config. Nothing if it cannot be read. */
export function readLock(path = ownFile("deno.lock")): Lock | undefined {
  try {
    // Deno drops each package that `workspace` lists and the config in use does not.
    const { workspace: _, ...lock } = JSON.parse(Deno.readTextFileSync(path));
    return lock;
  } catch {
    return undefined;
  }
}
