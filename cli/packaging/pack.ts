// `deno task pack`: fills dist/, which npm does whenever it makes the package, from git too.
import { dirname, join } from "@std/path";
import { ownFile } from "../../runner/installation.ts";
import { readLock } from "../../runner/own_packages.ts";
import { bundleIslands } from "../../web/builtin/islands.ts";
import { bundle } from "../../web/bundle.ts";
import { declarationsOf } from "./declarations.ts";
import { licencesOf } from "./licences.ts";
import { checkVendored, packagesInUse, vendor } from "./vendor.ts";

const DIST = ownFile("dist");
/** What `exports` in package.json offers, by the name of its file in dist/lib/. */
const LIBRARIES = { core: ownFile("core/mod.ts"), browser: ownFile("browser/mod.ts") };

function write(folder: string, files: Iterable<[name: string, text: string]>): void {
  for (const [name, text] of files) {
    const path = join(DIST, folder, name);
    Deno.mkdirSync(dirname(path), { recursive: true });
    Deno.writeTextFileSync(path, text);
  }
}

/** Both entries are named mod.ts, so each gets a stand-in with a name of its own. */
async function bundleLibraries(): Promise<Map<string, string>> {
  const stubs = Object.entries(LIBRARIES)
    .map(([name]): [string, string] => [`${name}.js`, `export * from "gridbench/${name}";`]);
  write("stubs", stubs);
  const entries = stubs.map(([name]) => join(DIST, "stubs", name));
  const files = await bundle({ entries, flags: ["--code-splitting"] });
  Deno.removeSync(join(DIST, "stubs"), { recursive: true });
  return files;
}

Deno.mkdirSync(DIST, { recursive: true });
Deno.removeSync(DIST, { recursive: true });

write("lib", await bundleLibraries());
write("types", declarationsOf(Object.values(LIBRARIES)));
write("islands", await bundleIslands());

const { compilerOptions: { types: _, ...compilerOptions }, unstable, imports } = JSON.parse(
  Deno.readTextFileSync(ownFile("deno.json")),
);
const used = packagesInUse(imports), vendored = await vendor(used);
write("vendor", vendored.files);
await checkVendored(vendored.imports, DIST);
const ours = Object.entries<string>(imports).filter(([, to]) => to.startsWith("./"))
  .map(([name, to]) => [name, `.${to}`]);
const json = (value: unknown) => `${JSON.stringify(value, null, 2)}\n`;
write(".", [
  ["imports.json", json({ imports: { ...Object.fromEntries(ours), ...vendored.imports } })],
  ["deno.json", json({ nodeModulesDir: "none", unstable, compilerOptions })],
  ["deno.lock", json(readLock())],
  ["licences.txt", licencesOf(vendored.files.values())],
]);
