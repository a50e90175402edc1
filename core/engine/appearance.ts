import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import { toRgb } from "../console/colour.ts";

/** Why a tile or an entity cannot be drawn like this, if it cannot. */
export function appearanceProblem(look: { glyph: string; colour: string }): string | undefined {
  const { glyph, colour } = look;
  if (typeof glyph !== "string" || [...glyph].length !== 1) {
    return `glyph must be one character, not ${quoted(glyph)}`;
  }
  return colourProblem("colour", colour);
}

/** Why a field's value is no colour, if it is none. */
export function colourProblem(field: string, colour: string): string | undefined {
  try {
    toRgb(colour);
    return undefined;
  } catch (error) {
    const hint = error instanceof InputError && /Did you mean.*/.exec(error.message)?.[0];
    const problem = `${field} must be a CSS name or "#rrggbb", not ${quoted(colour)}`;
    return hint ? `${problem}\n${hint}` : problem;
  }
}
