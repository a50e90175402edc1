import { UsageError } from "../../base/errors.ts";

const DATA = 0, END = 1, SEGMENT_BASE = 2, LINEAR_BASE = 4;
/** The data length of each record type but DATA. Types 3 and 5 name an entry point, unused here. */
const FIXED_LENGTHS = [undefined, 0, 2, 4, 2, 4];
/** Where avr-gcc puts EEPROM contents, fuses and the like, which are not part of the program. */
const OTHER_MEMORIES = 0x80_0000;
const EXPORT_HINT = "Give the .hex file that the compiler made for an Uno (ATmega328P).";

/** Reads an Intel HEX file into a flash image of `size` bytes. */
export function parseIntelHex(
  text: string,
  size: number,
  name: string,
  memory?: string,
): Uint8Array<ArrayBuffer> {
  return readIntelHex(text, size, name, memory).flash;
}

/** As `parseIntelHex`, with the address after the program's last byte, which may itself be 0xFF. */
export function readIntelHex(
  text: string,
  size: number,
  name: string,
  memory = "flash",
): { flash: Uint8Array<ArrayBuffer>; end: number } {
  const refuse = (why: string) => new UsageError(`Cannot load ${name}: ${why}\n${EXPORT_HINT}`);
  if (text.startsWith("\x7fELF")) throw refuse("it is an ELF file");
  const flash = new Uint8Array(size).fill(0xff);
  let base = 0, end = 0;
  for (const [index, line] of text.split(/\r\n?|\n/).map((line) => line.trim()).entries()) {
    if (!line) continue;
    const record = parseRecord(line);
    if (typeof record === "string") throw refuse(`line ${index + 1} ${record}`);
    const { type, offset, data } = record;
    if (type === END) {
      if (end === 0) throw refuse("it holds no program");
      return { flash, end };
    }
    if (type === SEGMENT_BASE || type === LINEAR_BASE) {
      base = (data[0] << 8 | data[1]) * (type === SEGMENT_BASE ? 16 : 65_536);
    } else if (type === DATA && base >>> 20 !== OTHER_MEMORIES >>> 20) {
      if (base + offset + data.length > size) {
        throw refuse(`line ${index + 1} lies beyond the chip's ${size} bytes of ${memory}`);
      }
      flash.set(data, base + offset);
      if (data.length > 0) end = Math.max(end, base + offset + data.length);
    }
  }
  throw refuse(text.trim() ? "it is cut off before its end record" : "it is empty");
}

/** A line's record, or what is wrong with it. */
function parseRecord(line: string): { type: number; offset: number; data: Uint8Array } | string {
  if (!/^:([\da-f]{2}){5,260}$/i.test(line)) return "is not an Intel HEX record";
  const record = Uint8Array.fromHex(line.slice(1));
  const [length, high, low, type] = record;
  if (record.reduce((sum, byte) => sum + byte) % 256 !== 0) return "fails its checksum";
  if (type >= FIXED_LENGTHS.length) return `has the unknown record type ${type}`;
  if (record.length !== length + 5 || length !== (FIXED_LENGTHS[type] ?? length)) {
    return "has the wrong length";
  }
  return { type, offset: high << 8 | low, data: record.subarray(4, -1) };
}
