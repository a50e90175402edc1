// Where one statement at the prompt ends and the next begins.
import { stripTypeScriptTypes } from "node:module";
import { tokenizer } from "acorn";
import { compile } from "./source.ts";

function compiles(source: string): boolean {
  try {
    compile(source);
    return true;
  } catch {
    return false;
  }
}

/** What the source ends inside of, such as "brackets", "template", "comment" or "string". */
function unterminated(source: string): string | undefined {
  let depth = 0;
  try {
    for (const { type: { label } } of tokenizer(`${source}\n`, { ecmaVersion: "latest" })) {
      if (["(", "[", "{", "${"].includes(label)) depth++;
      else if ([")", "]", "}"].includes(label)) depth--;
    }
  } catch (error) {
    return /^Unterminated (\w+)/.exec((error as Error).message)?.[1];
  }
  return depth > 0 ? "brackets" : undefined;
}

/** The line on which TypeScript's parser gives up; 0 where it does not. */
function lineOfError(source: string): number {
  try {
    stripTypeScriptTypes(source, { mode: "transform" });
    return 0;
  } catch (error) {
    return Number(/:(\d+):\d+\s*$/.exec((error as Error).message)?.[1]);
  }
}

/** Whether the parser gets through all of it, to stumble only on a line that is added. */
function lacksItsEnd(source: string): boolean {
  return lineOfError(source) > 0 && lineOfError(`${source}\n])`) > source.split("\n").length;
}

/** Whether more lines could still make it whole. */
export function isUnfinished(source: string): boolean {
  const inside = unterminated(source);
  // Even after a mistake, or the rest of a pasted function would run line by line.
  if (inside === "brackets" || inside === "comment") return true;
  if (compiles(source)) return false;
  if (inside) return inside === "template" || (inside === "string" && source.endsWith("\\"));
  return lacksItsEnd(source) || compiles(`${source}\nfinally {}`);
}

/** Whether a line carries on a statement that was whole without it, as `.map(…)` or `else` do. */
export function continues(source: string, line: string): boolean {
  const goesOn = /^\s*(\.(?!\d|(help|exit)\s*$)|[?:|&,*%=]|(else|catch|finally)\b)/.test(line);
  return goesOn && (compiles(`${source}\n${line}`) || isUnfinished(`${source}\n${line}`));
}
