// What translated code works with: its memory, its variables, and the shape of an instruction.
import { byte, type Code, local, or, shiftLeft, type Value } from "../../../wasm/code.ts";

/** Flash is translated a page at a time, each into one function. */
export const PAGE_BITS = 7, PAGE_WORDS = 1 << PAGE_BITS;
export const FLASH_WORDS = 0x4000;

// The 64 KiB of memory. The chip's own data comes first, at its own addresses.
/** Integers that a run takes from its caller. The first it also gives back. */
export const CYCLES_LEFT = 0x900, STACK_MARK = 0x904, FORBIDDEN_FLAGS = 0x908;
/** A byte for each register: whether a peripheral must hear of a read. */
export const READ_HOOKS = 0xa00;
/** A byte for each word of flash: 0, or 1 + the number in its page of the block that starts there. */
export const ENTRIES = 0x1000;
/** A copy of the program, for LPM. */
export const FLASH = 0x8000;

/** Marks a value whose reading has brought an alarm forward, or changed which interrupts wait. */
export const DISTURBED = 0x100;

// The variables of a page's function. `a`, `b` and `result` last for one instruction.
export const pc = local(0), left = local(1), flags = local(2);
export const a = local(3), b = local(4), result = local(5);
export const LOCALS = 6;

/** Two registers as one number. Reading both at once would stall the host, if one was just written. */
export function pairAt(low: number): Code {
  return or(byte.at(low), shiftLeft(byte.at(low + 1), 8));
}

/** The bits of SREG. */
export const C = 0x01, Z = 0x02, N = 0x04, V = 0x08, S = 0x10, H = 0x20, T = 0x40, I = 0x80;
export const ALL_FLAGS = 0xff;

/** What an instruction's code needs to know of its surroundings. */
export interface Place {
  /** The flags that something may read before they are next written. */
  readonly live: number;
  /** Ends the run before this instruction, which must have changed nothing yet. */
  readonly refuse: Code;
  /** Goes on at a word address, this instruction having taken so many cycles. */
  goTo(address: Value, cycles: number): Code;
  /** As `goTo`, but ends the run there. */
  endAt(address: number, cycles: number): Code;
  /** Has a peripheral put a register's value in `a`, with `DISTURBED` if the run must now end. */
  askPeripheral(register: number, cyclesLate: number): Code;
}

/** One instruction at one address. */
export interface Instruction {
  /** 1 by default. */
  readonly words?: number;
  /** When it goes on to the next instruction; 1 by default. */
  readonly cycles?: number;
  /** The flags that it reads. One that may refuse or jump reads them all. */
  readonly reads?: number;
  readonly writes?: number;
  /** The addresses that it is known to jump to. With this, even if empty, it ends its block. */
  readonly targets?: readonly number[];
  code(place: Place): Code;
}

/** An opcode's fields, by their letters in the instruction set manual. */
export interface Operands {
  readonly d: number;
  readonly r: number;
  readonly k: number;
  readonly b: number;
  /** The instruction's own word address, and the word that follows it. */
  readonly at: number;
  readonly next: number;
}

/** Instructions by their bit patterns. Undefined leaves this use of one to the interpreter. */
export type InstructionTable = Record<string, (operands: Operands) => Instruction | undefined>;
