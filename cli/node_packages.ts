// A package.json's dependencies as an import map, so that a script gets its own project's packages.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Imports } from "../runner/own_packages.ts";

/** The parts of a package.json that matter here. */
export interface Manifest {
  /** Under which it was published, which an alias hides. */
  name?: string;
  /** Its exact version. */
  version?: string;
  /** Its entry, in the oldest way to name one. */
  main?: string;
  /** Its entry for bundlers. */
  module?: string;
  /** Its entries by subpath and condition. */
  exports?: unknown;
  /** Version ranges, or where else each comes from, by name. */
  dependencies?: Imports;
  /** As `dependencies`. */
  devDependencies?: Imports;
  /** As `dependencies`. */
  optionalDependencies?: Imports;
}

/** gridbench is always this very copy, and Deno is no library. */
const NOT_MAPPED = ["gridbench", "deno"];
const CONDITIONS = ["deno", "node", "import", "default"];

/** Where Node would find the package from `folder`. */
function installed(
  name: string,
  folder: string,
): { folder: string; manifest: Manifest } | undefined {
  const place = join(folder, "node_modules", name), path = join(place, "package.json");
  if (existsSync(path)) {
    const manifest = JSON.parse(new TextDecoder().decode(Deno.readFileSync(path)));
    return { folder: Deno.realPathSync(place), manifest };
  }
  return dirname(folder) === folder ? undefined : installed(name, dirname(folder));
}

function targetOf(entry: unknown): string | undefined {
  if (typeof entry === "string") return entry;
  return Object.entries(entry ?? {}).filter(([condition]) => CONDITIONS.includes(condition))
    .map(([, inner]) => targetOf(inner)).find(Boolean);
}

/** For a package that no registry has: its files themselves. */
function filesOf(name: string, folder: string, { exports, module, main }: Manifest): Imports {
  const address = (path: string) => new URL(path, pathToFileURL(`${folder}/`)).href;
  const subpaths = Object.entries(exports ?? {}).filter(([key]) => key.startsWith("."));
  const imports = {
    [`${name}/`]: address("./"),
    [name]: address(targetOf(exports) ?? module ?? main ?? "index.js"),
  };
  for (const [subpath, entry] of subpaths) {
    const target = targetOf(entry);
    if (target && !subpath.includes("*")) imports[name + subpath.slice(1)] = address(target);
  }
  return imports;
}

/**
 * Each dependency at the version that is installed, or else at the one that is asked for. Deno does
 * not run our TypeScript beside a node_modules that it reads, so it keeps copies of its own.
 */
export function importsOfPackages(path: string, manifest: Manifest): Imports {
  const { dependencies, devDependencies, optionalDependencies } = manifest;
  const wanted = { ...optionalDependencies, ...devDependencies, ...dependencies };
  const imports: Imports = {};
  for (const [name, given] of Object.entries(wanted)) {
    if (NOT_MAPPED.includes(name)) continue;
    const found = installed(name, dirname(path)), range = String(given);
    const isAlias = range.startsWith("npm:"), isPublished = isAlias || !/[:/]/.test(range);
    // A workspace's packages are asked for by version too, but are links out of node_modules.
    const isLink = found && !/[\\/]node_modules[\\/]/.test(found.folder);
    if (found && (isLink || !isPublished)) {
      Object.assign(imports, filesOf(name, found.folder, found.manifest));
    } else if (found) {
      imports[name] = `npm:${found.manifest.name ?? name}@${found.manifest.version}`;
    } else if (isAlias) imports[name] = range;
    else if (isPublished) imports[name] = `npm:${name}@${/^[\w.~^*-]+$/.test(range) ? range : "*"}`;
  }
  return imports;
}
