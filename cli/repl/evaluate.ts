import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { compile } from "./source.ts";

const BUILT_INS = new Set(Object.getOwnPropertyNames(globalThis));

/** The prompt's own `Map` or `performance`. As globals they would break the code around it. */
const shadows: Record<string, unknown> = Object.create(null);

/** Imports as a file in the current folder would. */
async function importHere(specifier: string, options?: ImportCallOptions): Promise<unknown> {
  if (/^\.{0,2}\//.test(specifier)) return import(pathToFileURL(resolve(specifier)).href, options);
  // From this file, a name would resolve by our own imports and not by the project's.
  const outside = await import("data:text/javascript,export default (a, b) => import(a, b)");
  return outside.default(specifier, options);
}

importHere.meta = { url: pathToFileURL("repl").href, dirname: resolve() };

/** Puts names in the prompt's scope. */
export function define(names: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(names)) {
    Reflect.set(BUILT_INS.has(name) ? shadows : globalThis, name, value);
  }
}

/** Resolves with the value of TypeScript source, awaited if it is a promise. */
export async function evaluate(source: string): Promise<unknown> {
  const { body, declared, assigned } = compile(source);
  // Strict, as a script is, so that setting a read-only field is an error. Yet `lamp = …` declares.
  const run = new Function(
    "$shadows",
    "$import",
    `with ($shadows) return async () => { "use strict"; ${body} };`,
  )(shadows, importHere);
  for (const name of [...declared, ...assigned]) {
    if (!(name in shadows)) define({ [name]: Reflect.get(globalThis, name) });
  }
  return await run();
}
