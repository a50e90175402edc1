import names from "color-name";
import { unknownName } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";

/** 0xRRGGBB, "#rgb", "#rrggbb" or a CSS colour name. */
export type Colour = number | string;

export function toRgb(colour: Colour): number {
  if (typeof colour === "number" && (colour & 0xffffff) === colour) return colour;
  if (typeof colour !== "string" || /^#(?!([\da-f]{3}){1,2}$)/i.test(colour)) {
    throw new InputError(
      `Cannot use ${
        String(colour).slice(0, 80)
      } as a colour\nGive 0xRRGGBB, "#rgb", "#rrggbb" or a CSS name.`,
    );
  }
  if (colour[0] === "#") {
    return parseInt(
      colour.length === 4 ? colour.slice(1).replace(/./g, "$&$&") : colour.slice(1),
      16,
    );
  }
  const name = colour.toLowerCase();
  if (!Object.hasOwn(names, name)) throw unknownName("colour", colour, Object.keys(names));
  const [red, green, blue] = names[name];
  return red << 16 | green << 8 | blue;
}

/** `alpha` 0 gives `under`, 1 gives `over`. */
export function blend(under: number, over: number, alpha: number): number {
  const part = (shift: number) =>
    Math.round((under >> shift & 255) * (1 - alpha) + (over >> shift & 255) * alpha) << shift;
  return part(16) | part(8) | part(0);
}
