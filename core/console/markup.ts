import { InputError } from "../../base/errors.ts";
import { toRgb } from "./colour.ts";

/** Text in one pair of colours. A colour that is absent is the caller's own. */
export interface Span {
  readonly text: string;
  readonly fg?: number;
  readonly bg?: number;
}

// An escaped character, or a tag. Brackets around anything else are plain text.
const TOKEN = /\\([\\[])|\[\[(\/|[fb]:[^[\]\n]*)\]\]/g;

/** Splits text at `[[f:red]]`, `[[b:#00ff00]]`, `[[f:#fff|b:#000]]` and `[[/]]`, which resets. */
export function parseMarkup(text: string): Span[] {
  const spans: Span[] = [];
  let colours: Omit<Span, "text"> = {}, from = 0;
  for (const { 0: token, 1: escaped, 2: tag, index } of text.matchAll(TOKEN)) {
    spans.push({ ...colours, text: text.slice(from, index) + (escaped ?? "") });
    if (tag) colours = tag === "/" ? {} : { ...colours, ...parseTag(tag) };
    from = index + token.length;
  }
  return [...spans, { ...colours, text: text.slice(from) }].filter((span) => span.text);
}

function parseTag(tag: string): Omit<Span, "text"> {
  const colours: { fg?: number; bg?: number } = {};
  for (const part of tag.split("|")) {
    const [, side, colour] = part.trim().match(/^([fb]):\s*(.*)$/) ?? [];
    if (!side) {
      throw new InputError(
        `Cannot read the markup [[${tag}]]: each part must start with f: or b:\n` +
          "Write \\[ for a plain bracket.",
      );
    }
    colours[side === "f" ? "fg" : "bg"] = colour ? toRgb(colour) : undefined;
  }
  return colours;
}

/** Makes any text print as it is, whatever markup stands around it. */
export function escapeMarkup(text: string): string {
  return String(text).replace(/[\\[]/g, "\\$&");
}

/** A template tag that escapes its values: markup`[[f:red]]${monster.name}[[/]] bites`. */
export function markup(parts: TemplateStringsArray, ...values: unknown[]): string {
  if (!Array.isArray(parts)) {
    throw new InputError("Cannot call markup with brackets: it is a tag, as in markup`Hi ${name}`");
  }
  return parts.reduce((text, part, at) => text + escapeMarkup(String(values[at - 1])) + part);
}
