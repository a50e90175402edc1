// The user's own deno.json, and the configuration that joins it with ours.
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { fileProblem, UsageError } from "../base/errors.ts";
import { ownFile, ROOT_URL } from "../runner/installation.ts";

type Imports = Record<string, string>;

/** The parts of a deno.json that matter here. */
export interface DenoConfig {
  imports?: Imports;
  scopes?: Record<string, Imports>;
  importMap?: string;
  compilerOptions?: Record<string, unknown>;
  unstable?: string[];
  nodeModulesDir?: string;
  exclude?: string[];
  test?: { exclude?: string[] };
  /** Our own settings, which a package.json may hold too. */
  gridbench?: unknown;
}

export interface Project {
  /** Of its deno.json or deno.jsonc. */
  readonly path: string;
  readonly config: DenoConfig;
}

export const OUR_MODULE = new URL("mod.ts", ROOT_URL).href;

/** Without these, Deno fetches and analyses every package and module that might ever be used. */
const LAZY_LOADING = ["npm-lazy-caching", "lazy-dynamic-imports"];

function ourConfig(): DenoConfig {
  return JSON.parse(Deno.readTextFileSync(ownFile("deno.json")));
}

export async function readConfig(path: string): Promise<DenoConfig> {
  const refuse = (why: string) => new UsageError(`Cannot read ${path}: ${why}`);
  // Decoding drops a byte order mark.
  const text = new TextDecoder().decode(
    await Deno.readFile(path).catch((error) => {
      throw refuse(fileProblem(error));
    }),
  );
  const config = await Promise.try(JSON.parse, text).catch(async () => {
    const { parse, printParseErrorCode } = await import("jsonc-parser");
    const errors: Parameters<typeof parse>[1] = [];
    const value = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    if (errors.length === 0) return value ?? {};
    const line = text.slice(0, errors[0].offset).split("\n").length;
    throw refuse(`line ${line} is not JSON (${printParseErrorCode(errors[0].error)})`);
  });
  if (Object(config) !== config || Array.isArray(config)) throw refuse("it holds no JSON object");
  return config;
}

export function configIn(folder: string): string | undefined {
  return ["deno.json", "deno.jsonc"].map((name) => join(folder, name)).find(existsSync);
}

/** The project that a file or folder lies in: the nearest deno.json at or above it. */
export async function findProject(start: string): Promise<Project | undefined> {
  const folder = resolve(start);
  const path = configIn(folder);
  if (path) return { path, config: await readConfig(path) };
  return dirname(folder) === folder ? undefined : await findProject(dirname(folder));
}

/** In a deno.json, a package's entry covers its subpaths. A plain import map has to say so. */
function subpathsOf(name: string, to: string, imports: Imports): [string, string][] {
  const implied = /^(npm|jsr):/.test(to) && !name.endsWith("/") && !(`${name}/` in imports);
  return implied ? [[`${name}/`, `${to.replace(/:\/?/, ":/")}/`]] : [];
}

/** A project's import map with absolute addresses, so that it holds in any folder. */
async function importMapOf(
  { path, config }: Project,
): Promise<Required<Pick<DenoConfig, "imports" | "scopes">>> {
  if (config.importMap && !config.imports && !config.scopes) {
    const mapPath = resolve(dirname(path), config.importMap);
    const { imports, scopes } = await readConfig(mapPath);
    return importMapOf({ path: mapPath, config: { imports, scopes } });
  }
  const base = pathToFileURL(path);
  const place = (text: string) => /^\.{0,2}\//.test(text) ? new URL(text, base).href : text;
  const placed = (imports: Imports = {}) =>
    Object.fromEntries(
      Object.entries(imports).flatMap((
        [name, to],
      ) => [...subpathsOf(name, to, imports), [place(name), place(to)]]),
    );
  const scopes = Object.entries(config.scopes ?? {})
    .map(([scope, imports]) => [new URL(scope, base).href, placed(imports)]);
  return { imports: placed(config.imports), scopes: Object.fromEntries(scopes) };
}

/** Whether a project maps any name that our own configuration would not resolve alike. */
export async function hasOwnImports(project: Project): Promise<boolean> {
  if (project.path === ownFile("deno.json")) return false;
  const { imports, scopes } = await importMapOf(project);
  return [...Object.keys(imports), ...Object.keys(scopes)].some((name) =>
    !/^gridbench\/?$/.test(name)
  );
}

/** Both lock files as one, so that each side keeps the versions that it has chosen. */
function joinedLock(project: Project | undefined): object | undefined {
  const [ours, theirs] = [ownFile("deno.lock"), project && join(dirname(project.path), "deno.lock")]
    .map((path) => {
      try {
        return path && JSON.parse(Deno.readTextFileSync(path));
      } catch { /* Deno then resolves that side's versions afresh. */ }
    });
  if (!ours || theirs?.version !== ours.version) return ours;
  const parts = ["specifiers", "jsr", "npm", "redirects", "remote"]
    .map((part) => [part, { ...theirs[part], ...ours[part] }]);
  return { ...ours, ...Object.fromEntries(parts) };
}

/**
 * Writes a configuration into `folder`. The user's files get the project's
 * imports, our files get ours, and "gridbench" is always this very copy.
 */
export async function writeJoinedConfig(
  project: Project | undefined,
  folder: string,
): Promise<void> {
  const ours = ourConfig();
  const { imports } = await importMapOf({ path: ownFile("deno.json"), config: ours });
  const theirs = project && await importMapOf(project);
  const { types: _, ...compilerOptions } = {
    ...project?.config.compilerOptions,
    ...ours.compilerOptions,
  };
  const path = join(folder, "deno.json");
  const map = {
    imports: { ...imports, ...theirs?.imports, gridbench: OUR_MODULE },
    scopes: { ...theirs?.scopes, [ROOT_URL.href]: imports },
  };
  Deno.writeTextFileSync(join(folder, "imports.json"), JSON.stringify(map));
  const lock = joinedLock(project);
  if (lock) Deno.writeTextFileSync(join(folder, "deno.lock"), JSON.stringify(lock));
  Deno.writeTextFileSync(
    path,
    JSON.stringify({
      nodeModulesDir: "none",
      unstable: [
        ...new Set([...LAZY_LOADING, ...ours.unstable ?? [], ...project?.config.unstable ?? []]),
      ],
      compilerOptions,
    }),
  );
}

/**
 * The flags for a folder that `writeJoinedConfig` has filled. Given imports in any other way, Deno
 * looks for a deno.json above each path in them, and prefers its "gridbench" to ours.
 */
export function joinedConfigFlags(folder: string): string[] {
  return ["--config", join(folder, "deno.json"), "--import-map", join(folder, "imports.json")];
}
