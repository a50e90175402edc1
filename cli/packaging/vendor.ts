// Puts the npm packages that our code uses into ours, so that an installed copy needs no network.
import { join, toFileUrl } from "@std/path";
import { ownFile } from "../../runner/installation.ts";
import type { Imports } from "../../runner/own_packages.ts";
import { bundle } from "../../web/bundle.ts";
import { scratchFolder } from "../child_deno.ts";

/** These hold a binary for each system. Deno fetches them when a real device first needs them. */
const NATIVE = ["@serialport/bindings-cpp", "usb"];
/** Imported by the compiler, and by no line of ours. */
const IMPLIED = ["preact/jsx-runtime"];

function sourcesIn(path: string): string[] {
  if (path === ownFile("dist") || path === ownFile("cli/packaging")) return [];
  if (Deno.statSync(path).isFile) return /\.tsx?$/.test(path) ? [Deno.readTextFileSync(path)] : [];
  return [...Deno.readDirSync(path)].flatMap(({ name }) => sourcesIn(join(path, name)));
}

/** What the shipped files import from packages, with the address of each one's package. */
export function packagesInUse(imports: Imports): Imports {
  const { files }: { files: string[] } = JSON.parse(Deno.readTextFileSync(ownFile("package.json")));
  const source = files.flatMap((name) => sourcesIn(ownFile(name))).join("\n");
  const named = [...source.matchAll(/\b(?:from|import)\(?\s*"([^"]+)"/g)].map(([, name]) => name);
  const packages = Object.entries(imports).filter(([, to]) => to.startsWith("npm:"));
  return Object.fromEntries(
    [...named, ...IMPLIED].sort().flatMap((name) => {
      const owner = packages.find(([key]) => name === key || name.startsWith(`${key}/`));
      return owner ? [[name, owner[1] + name.slice(owner[0].length)]] : [];
    }),
  );
}

async function exportsOf(specifier: string): Promise<string[]> {
  const names = Object.keys(await import(specifier)).filter((name) => /^[\w$]+$/.test(name));
  // Deno loads such a package's CommonJS build, and the bundler its ES one, which has neither.
  const added = names.includes("__esModule") ? ["__esModule", "default"] : [];
  return names.filter((name) => !added.includes(name));
}

/** The files for dist/vendor/, and the import map that leads to them from dist/. */
export async function vendor(
  used: Imports,
): Promise<{ files: Map<string, string>; imports: Imports }> {
  using stubs = scratchFolder();
  const imports: Imports = {}, entries: string[] = [];
  for (const [name, address] of Object.entries(used)) {
    const file = `${name.replace(/^@/, "").replaceAll("/", "_")}.js`, stub = join(stubs.path, file);
    imports[name] = NATIVE.includes(name) ? address : `./vendor/${file}`;
    if (NATIVE.includes(name)) continue;
    // By name, since `export *` finds none in a CommonJS package.
    Deno.writeTextFileSync(stub, `export { ${await exportsOf(name)} } from "${name}";`);
    entries.push(stub);
  }
  const files = await bundle({ entries, flags: ["--code-splitting", "--external=node:*"] });
  return { files, imports };
}

/** Loads each bundled package, since one that reads its own files may not survive bundling. */
export async function checkVendored(imports: Imports, dist: string): Promise<void> {
  for (const [name, to] of Object.entries(imports)) {
    if (NATIVE.includes(name)) continue;
    await import(toFileUrl(join(dist, to)).href).catch((cause) => {
      const wayOut = "List it under NATIVE in cli/packaging/vendor.ts.";
      throw new Error(`Cannot bundle ${name}: it no longer loads\n${wayOut}`, { cause });
    });
  }
}
