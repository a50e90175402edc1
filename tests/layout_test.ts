import { posix } from "node:path";
import { join } from "@std/path";
import { expect } from "gridbench";
import { BUILT_IN_COMPONENTS } from "../core/components/built_in.ts";
import { ROOT } from "./support/tools.ts";

/** What each place may import besides itself. "type hw" allows its types alone. */
const PAGE = ["base", "core", "browser", "type hw", "type runner"];
const LIBRARY = ["base", "core", "hw", "terminal", "runner"];
const MAY_IMPORT: Record<string, string[]> = {
  "base": [],
  "core": ["base"],
  "hw": ["base"],
  "terminal": ["base", "core"],
  "browser": ["base", "core"],
  "runner": LIBRARY,
  "mod.ts": LIBRARY,
  "components": PAGE,
  "islands": [...PAGE, "components"],
  "routes": [...PAGE, "components", "islands"],
  "web": [...LIBRARY, "components", "islands", "routes"],
  "cli": [...LIBRARY, "mod.ts", "components", "web"],
  "main.ts": ["cli"],
  "scripts": ["mod.ts"],
};

const IMPORT =
  /^(?:import|export)( type)?\b[^;"]*?\bfrom "([^"]+)"|\bimport\(?\s*"([^"]+)"|new URL\(\s*"([^"]+\.tsx?)"/gm;

interface Source {
  file: string;
  source: string;
}

/** The files of ours that a file imports. */
function importsOf({ file, source }: Source) {
  return [...source.matchAll(IMPORT)].flatMap(([, typeOnly, ...specifiers]) => {
    const specifier = specifiers.find(Boolean)!;
    if (specifier !== "gridbench" && !specifier.startsWith(".")) return [];
    const target = specifier === "gridbench" ? "mod.ts" : posix.join(file, "..", specifier);
    return [{ file, target, typeOnly }];
  });
}

function forbiddenImports(source: Source): string[] {
  const place = source.file.split("/")[0], allowed = [place, ...MAY_IMPORT[place]];
  return importsOf(source).filter(({ target, typeOnly }) => {
    const [other] = target.split("/");
    return !allowed.includes(other) && !(typeOnly && allowed.includes(`type ${other}`));
  }).map(({ file, target }) => `${file} imports ${target}`);
}

/** The imports that lie on a circle among the folders and files directly in `parent`. */
function circlesIn(parent: string, sources: Source[]): string[] {
  const room = (path: string) => path.slice(parent.length).split("/")[0];
  const crossings = sources.flatMap(importsOf).filter(({ file, target }) =>
    file.startsWith(parent) && target.startsWith(parent) && room(file) !== room(target)
  );
  return crossings.filter(({ file, target }) => {
    const reached = new Set([room(target)]);
    for (const from of reached) {
      for (const next of crossings) if (room(next.file) === from) reached.add(room(next.target));
    }
    return reached.has(room(file));
  }).map(({ file, target }) => `${file} imports ${target}`);
}

/** Paths are from the checkout's top, and have slashes on Windows too. */
function sourceFiles(path: string): string[] {
  if (Deno.statSync(join(ROOT, path)).isFile) return /\.tsx?$/.test(path) ? [path] : [];
  return [...Deno.readDirSync(join(ROOT, path))]
    .flatMap(({ name }) => sourceFiles(`${path}/${name}`));
}

const sources = [...Deno.readDirSync(ROOT)]
  .filter(({ name }) => name in MAY_IMPORT)
  .flatMap(({ name }) => sourceFiles(name))
  .map((file) => ({ file, source: Deno.readTextFileSync(join(ROOT, file)) }));

Deno.test("every import follows the layout's table", () => {
  expect(sources.length).toBeGreaterThan(50);
  expect(sources.flatMap(forbiddenImports)).toEqual([]);
});

Deno.test("the layout check catches each way to import", () => {
  const breaches = [
    ["core/a.ts", 'import { b } from "../hw/b.ts";'],
    ["core/a.ts", 'import type {\n  B,\n} from "../hw/b.ts";'],
    ["hw/x/a.ts", 'export * from "../../core/mod.ts";'],
    ["hw/a.ts", 'const b = await import("../runner/b.ts");'],
    ["runner/a.ts", 'import "gridbench";'],
    ["routes/a.ts", 'import { Bench } from "../runner/bench.ts";'],
    ["scripts/a.ts", 'new Worker(new URL("../hw/b.ts", import.meta.url));'],
  ];
  for (const [file, source] of breaches) expect(forbiddenImports({ file, source })).toHaveLength(1);
  const typeOnly = { file: "routes/a.ts", source: 'import type { B } from "../runner/b.ts";' };
  expect(forbiddenImports(typeOnly)).toEqual([]);
});

Deno.test("no two folders import each other, at the top or inside core and hw", () => {
  for (const parent of ["", "core/", "hw/"]) expect(circlesIn(parent, sources)).toEqual([]);
});

Deno.test("the circle check sees a circle of three that only a type closes", () => {
  const chain = [
    { file: "hw/a/x.ts", source: 'import { y } from "../b/y.ts";' },
    { file: "hw/b/y.ts", source: 'import { z } from "../c/deep/z.ts";' },
  ];
  const closing = { file: "hw/c/w.ts", source: 'import type { X } from "../a/x.ts";' };
  expect(circlesIn("hw/", chain)).toEqual([]);
  expect(circlesIn("hw/", [...chain, closing])).toHaveLength(3);
});

Deno.test("the engine names no built-in component", () => {
  // "messages" and "input" are also plain words of the engine, so only quoted names count.
  const named = new RegExp(`"(${BUILT_IN_COMPONENTS.map(({ name }) => name).join("|")})"`);
  const offenders = sources.filter(({ file, source }) =>
    file.startsWith("core/engine/") && named.test(source)
  );
  expect(offenders.map(({ file }) => file)).toEqual([]);
});

Deno.test("base and core use no files, no clock and no unseeded chance", () => {
  const outside = /\bDeno\.|"node:|Math\.random\b|\bDate\b|performance\.|setTimeout|setInterval/;
  const offenders = sources.filter(({ file, source }) =>
    /^(base|core)\//.test(file) && outside.test(source)
  );
  expect(offenders.map(({ file }) => file)).toEqual([]);
});
