import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import { toRgb } from "../console/colour.ts";

/** Why a tile or an entity cannot be drawn like this, if it cannot. */
export function appearanceProblem(look: { glyph: string; colour: string }): string | undefined {
  const { glyph, colour } = look;
  if (typeof glyph !== "string" || [...glyph].length !== 1) {
    return `glyph must be one character, not ${quoted(glyph)}`;
  }
  try {
    toRgb(colour);
    return undefined;
  } catch (error) {
    const hint = error instanceof InputError && /Did you mean.*/.exec(error.message)?.[0];
    return `colour must be a CSS name or "#rrggbb", not ${quoted(colour)}${
      hint ? `\n${hint}` : ""
    }`;
  }
}
