import { UsageError } from "../errors.ts";

const DATA = 0, END = 1, SEGMENT_BASE = 2, LINEAR_BASE = 4;

/** Reads an Intel HEX file into a flash image of `size` bytes. */
export function parseIntelHex(text: string, size: number, name: string): Uint8Array<ArrayBuffer> {
  const flash = new Uint8Array(size).fill(0xff);
  let base = 0;
  for (const [index, line] of text.split("\n").map((line) => line.trim()).entries()) {
    const fail = (why: string) => new UsageError(`Cannot load ${name}: line ${index + 1} ${why}`);
    if (!line) continue;
    if (!/^:([\da-f]{2}){5,260}$/i.test(line)) throw fail("is not an Intel HEX record");
    const record = Uint8Array.fromHex(line.slice(1));
    const [length, high, low, type] = record;
    if (record.length !== length + 5) throw fail("has the wrong length");
    if (record.reduce((sum, byte) => sum + byte) % 256 !== 0) throw fail("fails its checksum");
    if (type === END) return flash;
    if (type === SEGMENT_BASE || type === LINEAR_BASE) {
      base = (record[4] << 8 | record[5]) * (type === SEGMENT_BASE ? 16 : 65_536);
    } else if (type === DATA) {
      const address = base + (high << 8 | low);
      if (address + length > size) throw fail(`lies beyond the chip's ${size} bytes of flash`);
      flash.set(record.subarray(4, 4 + length), address);
    }
  }
  throw new UsageError(`Cannot load ${name}: it is cut off before its end record`);
}
