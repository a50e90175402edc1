import { InputError } from "../../base/errors.ts";
import { blend, type Colour, toRgb } from "./colour.ts";
import type { Transformer } from "./screen.ts";

function blending(colour: Colour, alpha: number): (under: number) => number {
  if (!(alpha >= 0 && alpha <= 1)) {
    throw new InputError(`Cannot blend with an alpha of ${alpha}: it must be from 0 to 1`);
  }
  const over = toRgb(colour);
  return (under) => blend(under, over, alpha);
}

/** The usual changes to a cell, for `screen.transform`. An alpha below 1 blends with what is there. */
export const transformers = {
  glyph(glyph: string): Transformer {
    return () => ({ glyph });
  },
  foreground(colour: Colour, alpha = 1): Transformer {
    const mix = blending(colour, alpha);
    return ({ fg }) => ({ fg: mix(fg) });
  },
  background(colour: Colour, alpha = 1): Transformer {
    const mix = blending(colour, alpha);
    return ({ bg }) => ({ bg: mix(bg) });
  },
  /** Both colours at once: `blend("black", 0.5)` dims. */
  blend(colour: Colour, alpha: number): Transformer {
    const mix = blending(colour, alpha);
    return ({ fg, bg }) => ({ fg: mix(fg), bg: mix(bg) });
  },
  swapColours(): Transformer {
    return ({ fg, bg }) => ({ fg: bg, bg: fg });
  },
};
