// Command lines that a user can paste.
import { delimiter, dirname, isAbsolute, join, relative } from "node:path";
import { ownFile, ROOT_URL } from "./installation.ts";

const windows = Deno.build.os === "windows";

export function quote(word: string): string {
  if (/^[\w@+=:,./-]+$/.test(word)) return word;
  if (windows) return /^[\w:.\\-]+$/.test(word) ? word : `"${word.replaceAll('"', '""')}"`;
  return `'${word.replaceAll("'", `'\\''`)}'`;
}

/** The answer of a question about files, or undefined where they are absent or out of bounds. */
function ask<Answer>(question: () => Answer): Answer | undefined {
  const { state } = Deno.permissions.querySync({ name: "read" });
  try {
    return state === "granted" ? question() : undefined;
  } catch {
    return undefined;
  }
}

/** The program that the user's shell would find. What `npx` and `npm run` add is not on its PATH. */
function onPath(program: string): string | undefined {
  if (Deno.permissions.querySync({ name: "env", variable: "PATH" }).state !== "granted") return;
  return Deno.env.get("PATH")?.split(delimiter)
    .filter((folder) => !/node_modules[\\/]\.bin/.test(folder))
    .flatMap((folder) =>
      (windows ? [".exe", ".cmd"] : [""]).map((end) => join(folder, program + end))
    )
    .find((path) => ask(() => Deno.statSync(path).isFile));
}

/** npm links to our launcher; `deno install` writes a short script that names our main.ts. */
function startsThisCopy(program: string): boolean | undefined {
  return ask(() =>
    Deno.realPathSync(program).startsWith(ownFile("./")) ||
    Deno.statSync(program).size < 10_000 &&
      Deno.readTextFileSync(program).includes(new URL("main.ts", ROOT_URL).href)
  );
}

function isProjectDependency(folder: string): boolean {
  const installed = ask(() => Deno.realPathSync(join(folder, "node_modules/gridbench/main.ts")));
  if (installed) return installed === ownFile("main.ts");
  return dirname(folder) !== folder && isProjectDependency(dirname(folder));
}

/** The shorter way to write a path: from the current folder where it lies inside it. */
export function shortPath(path: string): string {
  const inside = ask(() => relative(".", path));
  return inside && !/^\.\.([\\/]|$)/.test(inside) && !isAbsolute(inside) ? inside : path;
}

function findLauncher(): string[] {
  const installed = onPath("gridbench");
  if (installed && startsThisCopy(installed)) return ["gridbench"];
  if (ask(() => isProjectDependency(Deno.cwd()))) return ["npx", "gridbench"];
  const deno = onPath("deno") ? "deno" : ask(Deno.execPath) ?? "deno";
  // Deno looks for no deno.json inside node_modules.
  const config = ROOT_URL.href.includes("/node_modules/") ? ["--config", ownFile("deno.json")] : [];
  return [deno, "run", "-A", ...config, shortPath(ownFile("main.ts"))];
}

let launcher: string[] | undefined;

/** A gridbench command as this user would type it, however gridbench was installed. */
export function commandLine(args: readonly string[]): string {
  return [...launcher ??= findLauncher(), ...args].map(quote).join(" ");
}
