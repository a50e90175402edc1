import type { CPU } from "avr8js";
import { callLength, subtractsWord } from "./opcodes.ts";

export const SRAM_START = 0x100, SRAM_END = 0x900;
const SPL = 0x5d, SPH = 0x5e;
/** The halves of the pointer are written at most this many words apart. */
const PAIR_WORDS = 4;
/** A function makes room for its variables with a subtraction, at most this many words earlier. */
const PROLOGUE_WORDS = 6;

/** What lies below the stack, as far as the firmware's file tells. */
export interface MemoryLayout {
  /** The first address after the program's variables. */
  readonly variablesEnd?: number;
  /** The address of `__brkval`, in which `malloc` keeps the heap's end. */
  readonly heapEndAt?: number;
}

/** Follows the stack's depth. It is asked only when the pointer has gone below `mark`. */
export class Stack {
  /** The lowest that the stack pointer has been. */
  lowest = SRAM_END - 1;
  /** An instruction that pushes the pointer below this must be followed by `check`. */
  mark = this.lowest;
  /** Set once the program has moved to another stack. Those of tasks lie among the variables. */
  switches = false;
  readonly #cpu: CPU;
  readonly #layout: MemoryLayout;
  readonly #overflow: (at: number) => void;
  #halfWrittenAt = -Infinity;

  /** `overflow` gets the word address of the instruction. */
  constructor(cpu: CPU, layout: MemoryLayout, overflow: (at: number) => void) {
    this.#cpu = cpu;
    this.#layout = layout;
    this.#overflow = overflow;
    for (const half of [SPL, SPH]) {
      cpu.writeHooks[half] = (value) => {
        cpu.data[half] = value;
        this.#halfWritten();
        return true;
      };
    }
  }

  /** The lowest address that the stack may use. */
  get floor(): number {
    const { variablesEnd = SRAM_START, heapEndAt } = this.#layout;
    if (this.switches) return SRAM_START;
    const heapEnd = heapEndAt === undefined ? 0 : this.#cpu.dataView.getUint16(heapEndAt, true);
    return heapEnd > variablesEnd && heapEnd < SRAM_END ? heapEnd : variablesEnd;
  }

  /** The word address of the call whose return address is on top of the stack, if one is. */
  get newestCall(): number | undefined {
    const { data, progMem, SP } = this.#cpu, after = data[SP + 1] << 8 | data[SP + 2];
    const length = [2, 1].find((words) => callLength(progMem[after - words]) === words);
    return length && after - length;
  }

  /** Follows a heap that has grown into where the stack once was. */
  updateMark(): void {
    this.mark = Math.max(this.lowest, this.floor - 1);
  }

  /** Takes note of the pointer, after the instruction at this word address has lowered it. */
  check(at: number): void {
    const { SP } = this.#cpu;
    // A frame larger than all of memory takes the pointer below zero.
    this.lowest = Math.min(this.lowest, SP < SRAM_END ? SP : 0);
    this.updateMark();
    if (SP + 1 < this.floor || SP >= SRAM_END) this.#overflow(at);
  }

  /** Between its two halves the pointer means nothing, so only the second counts. */
  #halfWritten(): void {
    const { pc, progMem, SP } = this.#cpu, apart = pc - this.#halfWrittenAt;
    const second = apart > 0 && apart <= PAIR_WORDS;
    this.#halfWrittenAt = second ? -Infinity : pc;
    if (!second || SP >= this.mark && SP < SRAM_END) return;
    const grows = progMem.subarray(Math.max(0, pc - PROLOGUE_WORDS), pc).some(subtractsWord);
    if (!grows) this.switches = true;
    if (grows || SP < SRAM_END) this.check(pc);
  }
}
