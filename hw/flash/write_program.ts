import { DeviceError, UsageError } from "../../base/errors.ts";
import { figure } from "../../base/format.ts";
import type { Bootloader } from "./stk500.ts";

const PAGE_BYTES = 128;
/** The chips that run a program which was built for the ATmega328P. */
const CHIPS = new Map([
  ["1E 95 0F", "ATmega328P"],
  ["1E 95 14", "ATmega328"],
  ["1E 95 16", "ATmega328PB"],
]);
/** Others that are found behind these bootloaders. */
const OTHER_CHIPS = new Map([
  ["1E 93 07", "ATmega8"],
  ["1E 94 06", "ATmega168"],
  ["1E 94 0B", "ATmega168P"],
  ["1E 97 03", "ATmega1280"],
]);
/** What each bootloader leaves of the 32 kB. Neither checks an address, so the host must. */
export const ROOM = { Optiboot: 32_256, ATmegaBOOT: 30_720 } as const;
/** A first page whose one instruction, `rjmp .-2`, jumps to itself. */
const STAND_STILL = new Uint8Array(PAGE_BYTES).fill(0xff).with(1, 0xcf);

/** A flash image, filled up with 0xFF, and how much of it is the program. */
export interface Program {
  readonly name: string;
  readonly flash: Uint8Array;
  readonly end: number;
}

/** What was found on the board. */
export interface Target {
  readonly chip: string;
  readonly bootloader: keyof typeof ROOM;
}

export interface WriteOptions {
  /** Hears of the share of the pages that have been written and read back. */
  readonly onProgress?: (fraction: number) => void;
  readonly signal?: AbortSignal;
}

/** Refuses a program that would overwrite the bootloader. */
export function checkFits({ name, end }: Program, room: number): void {
  if (end <= room) return;
  throw new UsageError(
    `Cannot flash ${name}: it takes ${figure(end)} bytes, and the bootloader leaves ` +
      `${figure(room)}\nMake it smaller. Of Arduino's two files, give the one without ` +
      '"with_bootloader" in its name.',
  );
}

/** Finds out what the board is, and refuses a chip that the program is not for. */
export async function identify(bootloader: Bootloader): Promise<Target> {
  const signature = await bootloader.signature(), chip = CHIPS.get(signature);
  if (!chip) {
    const other = OTHER_CHIPS.has(signature) ? `an ${OTHER_CHIPS.get(signature)}` : "unknown";
    throw new DeviceError(
      `Cannot flash ${bootloader.link.name}: its chip is ${other} (signature ${signature}), ` +
        "and not an ATmega328P\nNothing was written. For other chips, use the Arduino IDE.",
    );
  }
  return { chip, bootloader: await bootloader.version() < 3 ? "ATmegaBOOT" : "Optiboot" };
}

/**
 * Writes each page and reads it back. Returns false if it was interrupted. The first page stands
 * still until all the others are right, so that half a program never gets to drive the pins.
 */
export async function writeProgram(
  bootloader: Bootloader,
  { flash, end }: Program,
  { onProgress, signal }: WriteOptions = {},
): Promise<boolean> {
  const pageAt = (address: number) => ({
    address,
    bytes: flash.subarray(address, address + PAGE_BYTES),
  });
  const [first, ...others] = Array.from(
    { length: Math.ceil(end / PAGE_BYTES) },
    (_, index) => pageAt(index * PAGE_BYTES),
  );
  const pages = [{ address: 0, bytes: STAND_STILL }, ...others, first];
  for (const [index, { address, bytes }] of pages.entries()) {
    if (signal?.aborted) return false;
    await bootloader.writePage(address, bytes);
    const stored = await bootloader.readPage(address, PAGE_BYTES);
    const wrong = stored.findIndex((byte, at) => byte !== bytes[at]);
    if (wrong >= 0) throw mismatch(bootloader.link.name, address + wrong);
    onProgress?.((index + 1) / pages.length);
  }
  return true;
}

function mismatch(device: string, address: number): DeviceError {
  const cause = address >= ROOM.ATmegaBOOT
    ? `\nA Nano's fuses leave a program ${figure(ROOM.ATmegaBOOT)} bytes, whatever its bootloader.`
    : "";
  return new DeviceError(
    `Cannot flash ${device}: the byte at 0x${address.toString(16)} reads back wrong${cause}`,
  );
}
