import { UsageError } from "../../base/errors.ts";
import { readInputFile } from "../read_input_file.ts";
import { FLASH_BYTES } from "./chip/core.ts";
import { type ElfProgram, isElf, readElf } from "./elf/read_elf.ts";
import { parseIntelHex } from "./intel_hex.ts";
import { Uno } from "./uno.ts";

const OUR_FIRMWARE = new URL("../firmware/gridbench.hex", import.meta.url);
/** A full chip takes about 90 kB as text. An ELF file is mostly debugging data. */
const HEX_LIMIT_BYTES = 1e6, ELF_LIMIT_BYTES = 50e6;

/** What a firmware file holds. A .hex file has only the flash. */
export type Program = Pick<ElfProgram, "flash"> & Partial<ElfProgram>;

/** PowerShell's redirection writes UTF-16. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  return new TextDecoder(encoding).decode(bytes);
}

async function readFirmwareFile(path?: string): Promise<Uint8Array> {
  if (path === "") {
    throw new UsageError(
      "Cannot load the firmware: no file is named\nWrite it like uno:blink.hex.",
    );
  }
  const name = path ?? "gridbench.hex";
  if (/\.(ino|c|cpp)$/i.test(name)) {
    throw new UsageError(
      `Cannot load ${name}: it is source code\nCompile it for an Uno, and give the .elf or .hex file.`,
    );
  }
  const limit = /\.i?hex$/i.test(name) ? HEX_LIMIT_BYTES : ELF_LIMIT_BYTES;
  return await readInputFile(path ?? OUR_FIRMWARE, limit).catch((error) => {
    if (!error.message.endsWith("no such file or folder")) throw error;
    throw new UsageError(`${error.message}\nBuild the firmware first, or correct its path.`);
  });
}

/** The text of a .hex file, or of our own firmware's. */
export async function readHexText(path?: string): Promise<string> {
  return decodeText(await readFirmwareFile(path));
}

/** The program in a .hex or ELF file, or our own firmware. */
export async function loadProgram(path?: string): Promise<Program> {
  const bytes = await readFirmwareFile(path), name = path ?? "gridbench.hex";
  if (isElf(bytes)) return readElf(bytes, name);
  return { flash: parseIntelHex(decodeText(bytes), FLASH_BYTES, name) };
}

/** An Uno at its first cycle, with a file's program in it. */
export async function loadUno(path?: string): Promise<Uno> {
  const { flash, symbols, eeprom = [] } = await loadProgram(path);
  const uno = new Uno(flash, symbols);
  uno.eeprom.set(eeprom);
  return uno;
}
