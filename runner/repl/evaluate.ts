import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { compile } from "./source.ts";

type Importer = (specifier: string, options?: ImportCallOptions) => Promise<unknown>;

const AsyncFunction = (async () => {}).constructor as new (
  parameter: "$import",
  body: string,
) => (importer: Importer) => Promise<unknown>;

/** Imports as a file in the current folder would. */
const importHere: Importer = async (specifier, options) => {
  if (/^\.{0,2}\//.test(specifier)) return import(pathToFileURL(resolve(specifier)).href, options);
  // From this file, a name would resolve by our own imports and not by the project's.
  const outside = await import("data:text/javascript,export default (a, b) => import(a, b)");
  return outside.default(specifier, options);
};

/** Resolves with the value of TypeScript source, awaited if it is a promise. */
export async function evaluate(source: string): Promise<unknown> {
  const { body, declared } = compile(source);
  const run = new AsyncFunction("$import", body);
  for (const name of declared) {
    // A built-in such as `location` or `name` would refuse the value, or change it.
    if (Object.getOwnPropertyDescriptor(globalThis, name)?.writable) continue;
    Object.defineProperty(globalThis, name, {
      value: undefined,
      writable: true,
      configurable: true,
    });
  }
  return await run(importHere);
}
