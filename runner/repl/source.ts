// Turns what is typed at the prompt into a script that V8 can evaluate.
import { stripTypeScriptTypes } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

const AsyncFunction = (async () => {}).constructor as new (body: string) => unknown;

function parses(script: string): boolean {
  try {
    new AsyncFunction(script);
    return true;
  } catch {
    return false;
  }
}

function withoutTypes(source: string): string {
  // Stripping keeps every column where it was; only enums and the like need a transform.
  for (const mode of ["strip", "transform"] as const) {
    if (mode === "transform" && !/\b(enum|namespace|constructor)\b/.test(source)) break;
    try {
      return stripTypeScriptTypes(source, { mode });
    } catch { /* V8 words a syntax error better. */ }
  }
  return source;
}

const STATIC_IMPORT = /(?<=^|;)\s*import\s+(?:([\w$\s,*{}]+?)\s*from\s*)?(["'][^"'\n]+["'])/gm;
const RELATIVE_IMPORT = /(?<=\bimport\(\s*)(["'])(\.\.?\/[^"'\n]*)\1/g;

/** `import a, { b as c } from "x"` as declarations, since a script can only import by a call. */
function asCall(_statement: string, clause: string | undefined, specifier: string): string {
  const call = `await import(${specifier})`;
  if (clause === undefined) return `void ${call}`;
  const [, first, whole, names] = /^([\w$]+)?[\s,]*(?:\*\s*as\s+([\w$]+)|\{([^]*)\})?/.exec(
    clause,
  )!;
  const patterns = [
    first && `{ default: ${first} }`,
    whole,
    names && `{${names.replace(/\sas\s/g, ": ")}}`,
  ];
  return patterns.filter(Boolean).map((pattern) => `var ${pattern} = ${call}`).join("; ");
}

export function toScript(source: string): string {
  // At a prompt, braces far more often hold an object than a block.
  const asObject = /^\s*\{[^]*\}\s*$/.test(source) && withoutTypes(`(${source})`);
  const script = asObject && parses(asObject) ? asObject : withoutTypes(source);
  return script.replace(STATIC_IMPORT, asCall)
    .replace(RELATIVE_IMPORT, (_, _quote, path) => JSON.stringify(pathToFileURL(resolve(path))));
}

const TEXT_OR_COMMENT =
  /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\[^]|[^`\\])*`|\/\/.*|\/\*[^]*?\*\//g;

/** Whether more lines could still make it whole: a bracket, template or comment is open. */
export function isUnfinished(source: string): boolean {
  if (parses(toScript(source))) return false;
  const code = source.replace(TEXT_OR_COMMENT, (text) => text.startsWith("/") ? "" : "0");
  if (/`|\/\*|(=>|[=+*&|?:,-])\s*$/.test(code)) return true;
  const count = (brackets: RegExp) => code.match(brackets)?.length ?? 0;
  return !/["']/.test(code) && count(/[([{]/g) > count(/[)\]}]/g);
}
