import type { MemoryLayout } from "./chip/stack.ts";
import { SRAM_END, SRAM_START } from "./chip/stack.ts";
import type { Symbols } from "./elf/symbols.ts";

const STORE_R0 = 0x920d, STORE_R1 = 0x921d;
/** BRNE, back over a loop of four or of five words. */
const LOOPS = [0xf7e1, 0xf7d9];
/** The start-up code lies within this many words of where the reset vector leads. */
const START_UP_WORDS = 48;

const constantOf = (word: number) => word >> 4 & 0xf0 | word & 0x0f;

/**
 * Where the variables end, by avr-libc's start-up code. Its loops that copy and clear them end in
 * `st X+`, `cpi r26, low(end)`, `cpc r27, high` and `brne`, after an `ldi high, high(end)`.
 */
function variablesEndIn(flash: Uint8Array<ArrayBuffer>): number | undefined {
  const all = new Uint16Array(flash.buffer);
  const start = all[0] >> 12 === 0xc ? 1 + (all[0] & 0xfff) : all[1];
  const words = [...all.subarray(start, start + START_UP_WORDS)];
  const ends = words.flatMap((word, at) => {
    const [cpi, cpc, loop] = words.slice(at + 1);
    if (word !== STORE_R0 && word !== STORE_R1 || !LOOPS.includes(loop)) return [];
    if ((cpi & 0xf0f0) !== 0x30a0 || (cpc & 0xfff0) !== 0x07b0) return [];
    const ldi = words.slice(0, at).findLast((one) => (one & 0xf0f0) === (0xe000 | cpc << 4 & 0xf0));
    return ldi === undefined ? [] : constantOf(ldi) << 8 | constantOf(cpi);
  });
  return ends.length > 0 ? Math.max(...ends) : undefined;
}

/** What the stack must stay above. Only an ELF file tells of the heap. */
export function layoutOf(flash: Uint8Array<ArrayBuffer>, symbols?: Symbols): MemoryLayout {
  const inSram = (address = 0) =>
    address >= SRAM_START && address < SRAM_END - 1 ? address : undefined;
  return {
    variablesEnd: inSram(symbols?.addressOf("_end") ?? variablesEndIn(flash)),
    heapEndAt: inSram(symbols?.addressOf("__brkval")),
  };
}
