// Bundles code for a browser, with `deno bundle`. That fetches esbuild the first time.
import { basename, join } from "@std/path";
import { InputError } from "../base/errors.ts";
import { unpainted } from "../base/text.ts";
import { type Imports, type Lock, ownImports, readLock } from "../runner/own_packages.ts";

/** What to bundle, and how. */
export interface BundleOptions {
  /** The paths of the entries. Their file names must differ. */
  readonly entries: readonly string[];
  /** Our own by default. */
  readonly importMap?: { readonly imports: Imports; readonly scopes?: Record<string, Imports> };
  /** Our own by default. */
  readonly lock?: Lock;
  /** Of `deno bundle`, such as "--minify". */
  readonly flags: readonly string[];
}

function filesIn(folder: string): string[] {
  return [...Deno.readDirSync(folder)].flatMap(({ name, isDirectory }) =>
    isDirectory ? filesIn(join(folder, name)) : join(folder, name)
  );
}

/** Deno would fetch every package of a deno.json, our test tools too, but of a map only those used. */
function writeConfig(folder: string, { importMap, lock }: BundleOptions): string[] {
  const write = (name: string, content: unknown) => {
    Deno.writeTextFileSync(join(folder, name), JSON.stringify(content));
    return join(folder, name);
  };
  lock ??= readLock();
  if (lock) write("deno.lock", lock);
  const config = write("deno.json", {
    nodeModulesDir: "none",
    unstable: ["npm-lazy-caching"],
    compilerOptions: { jsx: "react-jsx", jsxImportSource: "preact" },
  });
  const map = write("imports.json", importMap ?? { imports: ownImports() });
  return ["--config", config, "--import-map", map];
}

/** The bundle's files by their names. They import each other as if they lay side by side. */
export async function bundle(options: BundleOptions): Promise<Map<string, string>> {
  const folder = Deno.makeTempDirSync({ prefix: "gridbench-" }), out = join(folder, "out");
  try {
    const args = [
      ...["bundle", "--quiet", "--platform=browser", ...options.flags, "--outdir", out],
      ...writeConfig(folder, options),
      ...options.entries,
    ];
    const { success, stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
    if (!success) {
      const why = unpainted(new TextDecoder().decode(stderr))
        .replace(/^error: bundling failed[^]*|^Stack backtrace[^]*|^error: /gm, "");
      throw new InputError(why.trim());
    }
    // Entries keep their folders, and the chunks that they share lie at the top.
    return new Map(
      filesIn(out).map((path) => [
        basename(path),
        Deno.readTextFileSync(path).replace(/"(\.\.\/)+([\w.-]+-[A-Z\d]{8}\.js)"/g, '"./$2"'),
      ]),
    );
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}
