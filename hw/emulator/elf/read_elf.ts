// ELF files as avr-gcc links them (System V ABI, chapters 4 and 5).
import { UsageError } from "../../../base/errors.ts";
import { FLASH_BYTES } from "../chip/core.ts";
import { EEPROM_BYTES } from "../chip/eeprom.ts";
import { type ElfSymbol, Symbols } from "./symbols.ts";

const EXECUTABLE = 2, AVR = 83, AVR5 = 5, LOADED = 1, SYMBOL_TABLE = 2, NOTE = 7;
const SYMBOL_BYTES = 16, FUNCTION = 2, SECTION = 3, FILE = 4, RESERVED_SECTIONS = 0xff00;
/** avr-gcc gives each memory a range of one address space. */
const EEPROM_BASE = 0x81_0000, OTHER_MEMORIES = 0x80_0000;
const MACHINES: Record<number, string> = {
  3: "a PC",
  40: "an ARM chip",
  62: "a PC",
  94: "an ESP32 or ESP8266",
  183: "an ARM chip",
  243: "a RISC-V chip",
};
/** These have the Uno's registers and vectors at the same places. */
const SAME_CHIP = /^(atmega(328p?|168(a|p|pa)?)|ata661[34][cq])$/;

/** What an ELF file holds for the chip. */
export interface ElfProgram {
  readonly flash: Uint8Array<ArrayBuffer>;
  /** The starting values of its EEMEM variables, if it has any. */
  readonly eeprom?: Uint8Array;
  readonly symbols: Symbols;
}

export function isElf(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(0, 4)) === "\x7fELF";
}

/** A file's fields. Reading past its end throws a RangeError. */
class Fields {
  readonly #view: DataView;

  constructor(readonly bytes: Uint8Array) {
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  half(at: number): number {
    return this.#view.getUint16(at, true);
  }

  word(at: number): number {
    return this.#view.getUint32(at, true);
  }

  span(at: number, length: number): Uint8Array {
    if (at + length > this.bytes.length) throw new RangeError();
    return this.bytes.subarray(at, at + length);
  }

  /** The places of a table's entries, by where the header keeps its start and its entries' size. */
  table(startAt: number, sizeAt: number): number[] {
    const start = this.word(startAt), size = this.half(sizeAt);
    return Array.from({ length: this.half(sizeAt + 2) }, (_, index) => start + index * size);
  }
}

function textAt(strings: Uint8Array, at: number): string {
  const text = strings.subarray(at, at + 1000), end = text.indexOf(0);
  return new TextDecoder().decode(end < 0 ? text : text.subarray(0, end));
}

function sectionsOf(file: Fields): { type: number; link: number; read(): Uint8Array }[] {
  return file.table(32, 46).map((at) => ({
    type: file.word(at + 4),
    link: file.word(at + 24),
    read: () => file.span(file.word(at + 16), file.word(at + 20)),
  }));
}

function readSymbols(file: Fields): ElfSymbol[] {
  const sections = sectionsOf(file), found = sections.find(({ type }) => type === SYMBOL_TABLE);
  if (!found || !sections[found.link]) return [];
  const table = new Fields(found.read()), names = sections[found.link].read(), symbols = [];
  for (let at = 0; at + SYMBOL_BYTES <= table.bytes.length; at += SYMBOL_BYTES) {
    const type = table.bytes[at + 12] & 0x0f, section = table.half(at + 14);
    if (type === SECTION || type === FILE || section === 0) continue;
    symbols.push({
      name: textAt(names, table.word(at)),
      address: table.word(at + 4),
      size: table.word(at + 8),
      isFunction: type === FUNCTION,
      isConstant: section >= RESERVED_SECTIONS,
    });
  }
  return symbols;
}

/** Why the file is for another chip, if it is. avr-libc names the chip in a note. */
function wrongChip(file: Fields): string | undefined {
  const machine = file.half(18);
  if (machine !== AVR) return `it is built for ${MACHINES[machine] ?? "another processor"}`;
  if (file.half(16) !== EXECUTABLE) return "it is an object file that has not been linked";
  const notes = sectionsOf(file).filter(({ type }) => type === NOTE)
    .map(({ read }) => new TextDecoder("latin1").decode(read())).join();
  const chip = /\0(at[a-z\d]{3,20})\0/.exec(notes)?.[1];
  if (chip) return SAME_CHIP.test(chip) ? undefined : `it is built for the ${chip}`;
  return (file.word(36) & 0x7f) === AVR5 ? undefined : "it is built for another AVR chip";
}

function load(file: Fields): ElfProgram | string {
  const problem = wrongChip(file);
  if (problem) return problem;
  const flash = new Uint8Array(FLASH_BYTES).fill(0xff);
  let eeprom: Uint8Array | undefined, loaded = 0;
  for (const at of file.table(28, 42)) {
    if (file.word(at) !== LOADED || file.word(at + 16) === 0) continue;
    const address = file.word(at + 12), bytes = file.span(file.word(at + 4), file.word(at + 16));
    if (address < OTHER_MEMORIES) {
      if (address + bytes.length > FLASH_BYTES) {
        return `it does not fit the chip's ${FLASH_BYTES} bytes of flash`;
      }
      flash.set(bytes, address);
      loaded += bytes.length;
    } else if (address >> 16 === EEPROM_BASE >> 16) {
      if (address + bytes.length > EEPROM_BASE + EEPROM_BYTES) {
        return `it does not fit the chip's ${EEPROM_BYTES} bytes of EEPROM`;
      }
      (eeprom ??= new Uint8Array(EEPROM_BYTES).fill(0xff)).set(bytes, address - EEPROM_BASE);
    }
  }
  if (loaded === 0) return "it holds no program";
  return { flash, eeprom, symbols: new Symbols(readSymbols(file)) };
}

export function readElf(bytes: Uint8Array, name: string): ElfProgram {
  let program: ElfProgram | string;
  try {
    program = load(new Fields(bytes));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    program = "it is cut off or damaged";
  }
  if (typeof program !== "string") return program;
  throw new UsageError(
    `Cannot load ${name}: ${program}\nGive the .elf file that the compiler made for an Uno (ATmega328P).`,
  );
}
