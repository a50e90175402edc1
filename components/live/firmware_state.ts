// What a tab is told of a firmware that runs on the emulator.
import type { Crash } from "../../hw/emulator/crash.ts";
import type { SerialLine } from "../../hw/emulator/harness/transcript.ts";
import type { Reset } from "../../hw/emulator/uno.ts";

export type { SerialLine };

/** The most characters in one message to the serial port, its line ending included. */
export const LONGEST_TYPED = 160;
export const PIN_COUNT = 20, FIRST_ANALOG_PIN = 14, SUPPLY_VOLTS = 5;

/** What the page holds a pin at: a level, a voltage, or with null nothing. */
export type Hold = boolean | number | null;

export interface FirmwarePinView {
  readonly pin: number;
  readonly high: boolean;
  /** It has been seen as an output, or belongs to a bus. */
  readonly driven: boolean;
  readonly held: Hold;
}

export interface FirmwareView {
  readonly name: string;
  readonly pins: readonly FirmwarePinView[];
  readonly crash: Crash | null;
  readonly lastReset: Reset | null;
}

/** An SSD1306's picture. */
export interface DisplayView {
  /** Such as "I²C 0x3c". */
  readonly place: string;
  readonly on: boolean;
  /** The firmware has started a scroll, which the picture does not follow. */
  readonly scrolling: boolean;
  /** "#" is a lit pixel, and "." a dark one. */
  readonly rows: readonly string[];
}

/** Text for the serial port, or a hand on a pin. */
export type FirmwareCommand =
  | { type: "serial"; text: string }
  | { type: "input"; pin: number; value: Hold };

/** As it is printed on an Uno. */
export function pinLabel(pin: number): string {
  return pin < FIRST_ANALOG_PIN ? `${pin}` : `A${pin - FIRST_ANALOG_PIN}`;
}
