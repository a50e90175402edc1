import names from "color-name";
import { UsageError } from "../../base/errors.ts";
import { shown } from "./options.ts";

/** 0xRRGGBB, "#rgb", "#rrggbb" or a CSS colour name, as on the game's screen. */
export type LightColour = number | string;

export function packColour([red, green, blue]: readonly number[]): number {
  return red << 16 | green << 8 | blue;
}

/** Red, green and blue, each from 0 to 255. */
export function unpackColour(colour: number): number[] {
  return [colour >> 16, colour >> 8 & 255, colour & 255];
}

export function toColour(colour: LightColour, channelName: string): number {
  if (typeof colour === "number" && colour === (colour & 0xffffff)) return colour;
  const text = typeof colour === "string" ? colour.trim().toLowerCase() : "";
  if (Object.hasOwn(names, text)) return packColour(names[text]);
  const digits = /^#((?:[\da-f]{3}){1,2})$/.exec(text)?.[1];
  if (digits) return parseInt(digits.length === 3 ? digits.replace(/./g, "$&$&") : digits, 16);
  throw new UsageError(
    `Cannot use ${shown(colour)} as a colour of "${channelName}"\n` +
      'Write it like 0xff8800, "#ff8800" or "orange".',
  );
}
