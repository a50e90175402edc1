import { toRgb } from "../console/colour.ts";
import { defineComponent } from "../engine/component.ts";
import { InputError, quoted } from "../errors.ts";

/** How an entity is drawn. Every entity has it. */
export const display = defineComponent({
  name: "display",
  defaults: { glyph: "?", colour: "white" },
  check: appearanceProblem,
});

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
