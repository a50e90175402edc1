import { dirname, join, relative } from "@std/path";
import { expect } from "gridbench";
import { ROOT } from "./support/tools.ts";

/** What each place may import besides itself. "type runner" allows its types alone. */
const PAGE = ["routes", "islands", "core", "web", "type runner"];
const MAY_IMPORT: Record<string, string[]> = {
  "core": [],
  "hw": [],
  "runner": ["core", "hw"],
  "mod.ts": ["core", "hw", "runner"],
  "routes": PAGE,
  "islands": PAGE,
  "web": ["routes", "islands", "core", "runner"],
  "cli": ["core", "hw", "runner", "mod.ts", "routes", "islands", "web"],
  "main.ts": ["cli"],
  "scripts": ["mod.ts"],
};

const IMPORT =
  /^(?:import|export)( type)?\b[^;"]*?\bfrom "([^"]+)"|\bimport\(?\s*"([^"]+)"|new URL\(\s*"([^"]+\.tsx?)"/gm;

function forbiddenImports(file: string, source: string): string[] {
  const place = file.split("/")[0];
  return [...source.matchAll(IMPORT)].flatMap(([, typeOnly, ...specifiers]) => {
    const specifier = specifiers.find(Boolean)!;
    if (specifier !== "gridbench" && !specifier.startsWith(".")) return [];
    const target = specifier === "gridbench"
      ? "mod.ts"
      : join(dirname(file), specifier).split("/")[0];
    const allowed = [place, ...MAY_IMPORT[place]];
    const fine = allowed.includes(target) || typeOnly && allowed.includes(`type ${target}`);
    return fine ? [] : [`${file} imports ${specifier}`];
  });
}

function sourceFiles(path: string): string[] {
  if (Deno.statSync(path).isFile) return /\.tsx?$/.test(path) ? [relative(ROOT, path)] : [];
  return [...Deno.readDirSync(path)].flatMap(({ name }) => sourceFiles(join(path, name)));
}

const sources = [...Deno.readDirSync(ROOT)]
  .filter(({ name }) => name in MAY_IMPORT)
  .flatMap(({ name }) => sourceFiles(join(ROOT, name)))
  .map((file) => ({ file, source: Deno.readTextFileSync(join(ROOT, file)) }));

Deno.test("every import follows the layout's table", () => {
  expect(sources.length).toBeGreaterThan(50);
  expect(sources.flatMap(({ file, source }) => forbiddenImports(file, source))).toEqual([]);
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
  for (const [file, source] of breaches) expect(forbiddenImports(file, source)).toHaveLength(1);
  expect(forbiddenImports("routes/a.ts", 'import type { B } from "../runner/b.ts";')).toEqual([]);
});

Deno.test("core uses no files, no clock and no unseeded chance", () => {
  const outside = /\bDeno\.|"node:|Math\.random\b|\bDate\b|performance\.|setTimeout|setInterval/;
  const offenders = sources.filter(({ file, source }) =>
    file.startsWith("core/") && outside.test(source)
  );
  expect(offenders.map(({ file }) => file)).toEqual([]);
});
