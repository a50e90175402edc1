// The user's own deno.json and package.json, and the configuration that joins them with ours.
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { fileProblem, UsageError } from "../base/errors.ts";
import { ownFile, ROOT_URL } from "../runner/installation.ts";
import {
  type Imports,
  isPacked,
  type Lock,
  ownImports,
  placedImports,
  readLock,
} from "../runner/own_packages.ts";
import { importsOfPackages, type Manifest } from "./node_packages.ts";

/** The parts of a deno.json that matter here. */
export interface DenoConfig {
  imports?: Imports;
  scopes?: Record<string, Imports>;
  importMap?: string;
  compilerOptions?: Record<string, unknown>;
  unstable?: string[];
  nodeModulesDir?: string;
  allowScripts?: unknown;
  exclude?: string[];
  test?: { exclude?: string[] };
  /** Our own settings, which a package.json may hold too. */
  gridbench?: unknown;
}

/** The folder that a script belongs to, as its config files describe it. */
export interface Project {
  /** Of its deno.json or deno.jsonc, or without one, of its package.json. */
  readonly path: string;
  /** Empty without a deno.json. */
  readonly config: DenoConfig;
  /** What its package.json depends on. */
  readonly packages: Imports;
}

/** With absolute addresses, so that it holds in any folder. */
export interface ImportMap {
  /** For all code. */
  readonly imports: Imports;
  /** For the code under each address. */
  readonly scopes: Record<string, Imports>;
}

export const OUR_MODULE = new URL("mod.ts", ROOT_URL).href;

/** Without these, Deno fetches and analyses every package and module that might ever be used. */
const LAZY_LOADING = ["npm-lazy-caching", "lazy-dynamic-imports"];

function ourConfig(): DenoConfig {
  return JSON.parse(Deno.readTextFileSync(ownFile("deno.json")));
}

export async function readConfig(path: string): Promise<DenoConfig & Manifest> {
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

function nearest(
  folder: string,
  fileIn: (folder: string) => string | undefined,
): string | undefined {
  return fileIn(folder) ??
    (dirname(folder) === folder ? undefined : nearest(dirname(folder), fileIn));
}

/** The project that a file or folder lies in: the nearest deno.json and package.json above it. */
export async function findProject(start: string): Promise<Project | undefined> {
  const path = nearest(resolve(start), configIn);
  const manifest = nearest(
    resolve(start),
    (folder) => [join(folder, "package.json")].find(existsSync),
  );
  const packages = manifest ? importsOfPackages(manifest, await readConfig(manifest)) : {};
  if (path) return { path, config: await readConfig(path), packages };
  return manifest === undefined ? undefined : { path: manifest, config: {}, packages };
}

/** As in Deno, a name in the deno.json comes before the same one in the package.json. */
async function importMapOf({ path, config, packages }: Project): Promise<ImportMap> {
  if (config.importMap && !config.imports && !config.scopes) {
    const mapPath = resolve(dirname(path), config.importMap);
    const { imports, scopes } = await readConfig(mapPath);
    return importMapOf({ path: mapPath, config: { imports, scopes }, packages });
  }
  const base = pathToFileURL(path);
  const scopes = Object.entries(config.scopes ?? {})
    .map(([scope, imports]) => [new URL(scope, base).href, placedImports(imports, base)]);
  return {
    imports: { ...placedImports(packages, base), ...placedImports(config.imports ?? {}, base) },
    scopes: Object.fromEntries(scopes),
  };
}

const isOurName = (name: string) => /^gridbench(\/|\/core|\/browser)?$/.test(name);

/** Whether a project maps any name that our own configuration would not resolve alike. */
export async function hasOwnImports(project: Project): Promise<boolean> {
  if (project.path === ownFile("deno.json")) return false;
  const { imports, scopes } = await importMapOf(project);
  return !Object.keys({ ...imports, ...scopes }).every(isOurName);
}

/** Both lock files as one, so that each side keeps the versions that it has chosen. */
export function joinedLock(project: Project | undefined): Lock | undefined {
  const ours = readLock(), theirs = project && readLock(join(dirname(project.path), "deno.lock"));
  if (!ours || theirs?.version !== ours.version) return ours;
  const parts = ["specifiers", "jsr", "npm", "redirects", "remote"]
    .map((part) => [part, { ...theirs[part] as object, ...ours[part] as object }]);
  return { ...ours, ...Object.fromEntries(parts) };
}

/** The user's files get the project's imports, ours get ours, and "gridbench" is this very copy. */
export async function joinedImportMap(project: Project | undefined): Promise<ImportMap> {
  const ours = ownImports(), theirs = project && await importMapOf(project);
  const entries = Object.fromEntries(Object.entries(ours).filter(([name]) => isOurName(name)));
  // Our "preact/hooks" would otherwise come before their "preact/".
  const isLeft = (name: string) =>
    !Object.keys(theirs?.imports ?? {}).some((key) => key.endsWith("/") && name.startsWith(key));
  const lent = Object.fromEntries(Object.entries(ours).filter(([name]) => isLeft(name)));
  return {
    imports: { ...lent, ...theirs?.imports, ...entries },
    scopes: { ...theirs?.scopes, [ROOT_URL.href]: ours },
  };
}

/** Writes a configuration with the joined import map into `folder`. */
export async function writeJoinedConfig(
  project: Project | undefined,
  folder: string,
): Promise<void> {
  const ours = ourConfig();
  const { types: _, ...compilerOptions } = {
    ...project?.config.compilerOptions,
    ...ours.compilerOptions,
  };
  const path = join(folder, "deno.json"), map = await joinedImportMap(project);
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

/** The flags that start Deno with our configuration alone. cli/launcher.cjs gives the same. */
export function ownConfigFlags(): string[] {
  return isPacked() ? joinedConfigFlags(ownFile("dist")) : ["--config", ownFile("deno.json")];
}
