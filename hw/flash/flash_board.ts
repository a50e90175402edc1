import { DeviceError, UsageError } from "../../base/errors.ts";
import { figure } from "../../base/format.ts";
import { FLASH_BYTES } from "../emulator/chip/core.ts";
import { readHexText } from "../emulator/firmware_file.ts";
import { readIntelHex } from "../emulator/intel_hex.ts";
import { sleep, wallClock } from "../links/clock.ts";
import { isEmulated } from "../links/device_name.ts";
import { openLink } from "../open_link.ts";
import { Bootloader } from "./stk500.ts";
import {
  checkFits,
  identify,
  type Program,
  ROOM,
  type Target,
  type WriteOptions,
  writeProgram,
} from "./write_program.ts";

/** Optiboot's rate, and then that of a Nano's old bootloader. */
const BOOTLOADER_BAUDS = [115_200, 57_600];
/** A board may miss its first reset, as while the system is still probing a new port. */
const ROUNDS = 2;
/** Between a close and the next opening, so that the board sees them as a reset. */
const CLOSED_SECONDS = 0.25;

/** What is left on a board whose flashing was cut short. */
export const HALF_WRITTEN = "Its sketch may be gone, but its bootloader is not: flash it again.";

export interface FlashOptions extends WriteOptions {
  /** A .hex file; by default gridbench's firmware. */
  readonly file?: string;
  /** The bootloader's rate; by default it is found. */
  readonly baud?: number;
}

export interface FlashResult extends Target {
  readonly device: string;
  /** Null for gridbench's firmware. */
  readonly file: string | null;
  readonly baud: number;
  readonly bytes: number;
  /** Whether all was written and read back the same. It is false only after an interruption. */
  readonly verified: boolean;
}

async function loadProgram(file?: string): Promise<Program> {
  const name = file ?? "gridbench's firmware";
  const program = { name, ...readIntelHex(await readHexText(file), FLASH_BYTES, name) };
  checkFits(program, ROOM.Optiboot);
  if (program.flash[0] === 0xff && program.flash[1] === 0xff) {
    throw new UsageError(
      `Cannot flash ${name}: it has no code at address 0, where a sketch starts\n` +
        "Give a sketch's .hex file. Only a programmer can write a bootloader.",
    );
  }
  return program;
}

/** Opens the device anew for each rate. The caller closes the link of the bootloader that it gets. */
async function findBootloader(device: string, { baud, signal }: FlashOptions) {
  const bauds = baud === undefined ? BOOTLOADER_BAUDS : [baud];
  for (let round = 0; round < ROUNDS; round++) {
    for (const baud of bauds) {
      const link = await openLink(device, { baud });
      let found: Bootloader | undefined;
      try {
        found = await Bootloader.find(link, signal);
      } finally {
        if (!found) await link.close();
      }
      if (found || signal?.aborted) return found;
      await sleep(wallClock, CLOSED_SECONDS);
    }
  }
  const advice = /^tcp:/i.test(device)
    ? "A raw bridge can neither reset the board nor set the rate: use rfc2217://."
    : "Check that it is an Uno or a Nano, and that nothing is wired to its pins 0 and 1. " +
      "For other boards, such as a Mega, use the Arduino IDE.";
  throw new DeviceError(
    `Cannot flash ${device}: no bootloader answers at ${bauds.map(figure).join(" or ")} baud\n` +
      advice,
  );
}

/** Writes a program to an Uno or a Nano. Gives undefined if it was interrupted before it began. */
export async function flashBoard(
  device: string,
  options: FlashOptions = {},
): Promise<FlashResult | undefined> {
  if (isEmulated(device)) {
    throw new UsageError(
      "Cannot flash the emulated Uno: it has no bootloader\n" +
        "Give a serial port, which gridbench ports lists. To emulate a file, use uno:FILE.hex.",
    );
  }
  const program = await loadProgram(options.file);
  const bootloader = await findBootloader(device, options);
  if (!bootloader) return undefined;
  try {
    const target = await identify(bootloader);
    checkFits(program, ROOM[target.bootloader]);
    const verified = await writeProgram(bootloader, program, options).catch((error) => {
      throw error instanceof DeviceError
        ? new DeviceError(`${error.message}\n${HALF_WRITTEN}`)
        : error;
    });
    await bootloader.leave();
    const { baud } = bootloader.link.line;
    return { device, file: options.file ?? null, ...target, baud, bytes: program.end, verified };
  } finally {
    await bootloader.link.close();
  }
}
