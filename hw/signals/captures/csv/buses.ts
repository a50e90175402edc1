// Columns that pack several lines into each cell: "0x1F", "1001", "leds[3:0]", "D7-D0".
import { type Dialect, parseNumber, parseValue } from "./cells.ts";
import { cellsOf, type Head } from "./columns.ts";
import type { Heading } from "./headings.ts";

export type Radix = 2 | 8 | 10 | 16;

export interface Bus {
  readonly radix: Radix;
  /** Undefined where only the greatest value tells it. */
  readonly width?: number;
  /** Whether its digits could be decimal as well as hexadecimal. */
  readonly guessed?: boolean;
  /** The name of the bit that many places from the right. */
  nameOf(place: number): string;
}

const BUS_LIMIT_BITS = 4096;

const RADIX_UNITS: Record<string, Radix> = { hex: 16, bin: 2, dec: 10 };
/** WaveForms marks the radix in each cell, as in "h0F" or "b1010". */
const MARKS: [RegExp, Radix][] = [[/^(0x|h)/i, 16], [/^0?b/i, 2]];
const DIGITS = { 2: /^[01xzu]+$/i, 8: /^[0-7xz]+$/i, 16: /^[\da-fxz]+$/i };

/**
 * A cell's bits, the highest first and "x" for an unknown one, or undefined for what is no value.
 * The first character stands for every bit further left too.
 */
export function parseBits(cell: string, bus: Bus, dialect: Dialect): string | undefined {
  if (cell.length > BUS_LIMIT_BITS) return undefined;
  if (Number.isNaN(parseValue(cell, dialect))) return "x";
  const [mark, radix] =
    MARKS.find(([mark, radix]) => mark.test(cell) && (bus.radix === 10 || bus.radix === radix)) ??
      [/^/, bus.radix];
  const digits = cell.replace(mark, "").replace(/[ _]/g, "");
  if (radix === 10) {
    const whole = /^-?\d+$/.test(digits) ? digits : parseNumber(cell, dialect);
    if (typeof whole !== "string" && !Number.isSafeInteger(whole)) return undefined;
    const value = BigInt(whole!);
    if (value >= 0n) return `0${value.toString(2)}`;
    return bus.width ? `0${BigInt.asUintN(bus.width, value).toString(2)}` : undefined;
  }
  if (!DIGITS[radix].test(digits)) return undefined;
  const size = Math.log2(radix);
  return "0" + digits.replace(/./g, (digit) => {
    const value = parseInt(digit, radix);
    return Number.isNaN(value) ? "x".repeat(size) : value.toString(2).padStart(size, "0");
  });
}

/** 1, 0, or NaN for an unknown bit. */
export function bitAt(bits: string, place: number): number {
  return Number(bits[Math.max(0, bits.length - 1 - place)]);
}

/** The bits that a heading names, as "leds[3:0]", "GPIO[15..0]" and "D7-D0" do. */
function rangeOf(text: string): Pick<Bus, "width" | "nameOf"> | undefined {
  const indexed = /^(.*)\[(\d{1,4})(?::|\.\.)(\d{1,4})\]$/.exec(text);
  const [, name, left, right] = indexed ?? /^(D|DIO ?)(\d{1,2}) ?- ?\1(\d{1,2})$/i.exec(text) ?? [];
  if (name === undefined) return undefined;
  const numberAt = (place: number) => +right + place * Math.sign(+left - +right);
  return {
    width: Math.min(BUS_LIMIT_BITS, Math.abs(+left - +right) + 1),
    nameOf: (place) => indexed ? `${name}[${numberAt(place)}]` : `${name}${numberAt(place)}`,
  };
}

/** Instruments pad binary and hexadecimal numbers to one length, and decimal ones not. */
function radixOf(
  cells: string[],
  width: number | undefined,
): Pick<Bus, "radix" | "guessed"> | undefined {
  const all = (pattern: RegExp, length?: number) =>
    cells.every((cell) => pattern.test(cell) && cell.length === (length ?? cell.length));
  if (all(/^0x[\da-f]+$/i)) return { radix: 16 };
  const padded = cells.some((cell) => /^0[\da-f]+$/i.test(cell));
  if (all(DIGITS[2], width ?? cells[0].length) && (width ?? padded)) return { radix: 2 };
  if (width === undefined) return undefined;
  if (all(/^[\da-f]+$/i) && (padded || !all(/^\d+$/))) return { radix: 16 };
  const guessed = all(/^\d+$/, Math.ceil(width / 4)) && !all(/^\d$/);
  return guessed ? { radix: 16, guessed } : { radix: 10 };
}

/** Undefined for a column of one line, or of text. */
export function busOf(head: Head, heading: Heading, column: number): Bus | undefined {
  const cells = cellsOf(head, column).filter((cell) => !/^[xzu]+$/i.test(cell));
  const range = rangeOf(heading.text);
  const stated = head.instrument.radix?.(heading, head, column) ??
    RADIX_UNITS[heading.unit.toLowerCase()];
  const digits = stated ? { radix: stated } : cells.length > 0 && radixOf(cells, range?.width);
  if (!digits) return undefined;
  const name = heading.bare || `column ${column + 1}`;
  const bus = { ...digits, nameOf: (place: number) => `${name}[${place}]`, ...range };
  const values = cells.filter((cell) => parseBits(cell, bus, head.dialect) !== undefined);
  // An enumeration has words in place of numbers, whatever radix stands above it.
  return values.length >= 0.9 * cells.length ? bus : undefined;
}
