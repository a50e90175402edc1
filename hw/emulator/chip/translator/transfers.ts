// Loads and stores. A write that a peripheral or the stack's guard must hear of is refused.
import { SP, SREG } from "../fast_path.ts";
import { SRAM_END, SRAM_START } from "../stack.ts";
// deno-fmt-ignore
import {
  a, ALL_FLAGS, DISTURBED, FLASH, FLASH_WORDS, flags, FORBIDDEN_FLAGS, I, type Instruction,
  type InstructionTable, type Operands, pairAt, type Place, READ_HOOKS, STACK_MARK,
} from "./machine.ts";
// deno-fmt-ignore
import {
  add, and, atLeastUnsigned, atMost, byte, type Code, int, or, set, subtract, type Value, when, word,
} from "../../../wasm/code.ts";

export const IO_START = 0x20;
const X = 26, Y = 28, Z = 30;

/** Whether any of so many bytes from an address lies outside SRAM. */
export function outsideSram(address: Value, bytes = 1): Code {
  return atLeastUnsigned(subtract(address, SRAM_START), SRAM_END - SRAM_START - bytes + 1);
}

/** Whether so many bytes cannot simply be pushed where the stack pointer is. */
export function cannotPush(top: Value, bytes: number): Code {
  const last = subtract(top, bytes - 1);
  return or(outsideSram(last, bytes), atMost(last, int.at(STACK_MARK)));
}

/** Whether these flags would turn interrupts on while one waits. */
export function cannotEnable(newFlags: Value): Code {
  return and(newFlags, int.at(FORBIDDEN_FLAGS));
}

/** Works out `a` if there is one, and refuses or does the work. */
function guarded(cycles: number, value: Value, refuses: Value, ...work: Code[]): Instruction {
  return {
    cycles,
    reads: ALL_FLAGS,
    code: ({ refuse }) => [set(a, value), when(refuses, refuse), work],
  };
}

/** Puts the value of a register in `a`. It is read so many cycles into the instruction. */
export function readRegister(place: Place, address: number, cyclesLate = 0): Code {
  return [
    set(a, byte.at(address)),
    when(byte.at(READ_HOOKS + address), place.askPeripheral(address, cyclesLate)),
  ];
}

function load({ d, at }: Operands, address: number, words: number): Instruction | undefined {
  if (address >= SRAM_END) return undefined;
  const size = { words, cycles: words }, work = byte.set(d, byte.at(address));
  if (address === SREG) return { ...size, reads: ALL_FLAGS, code: () => byte.set(d, flags) };
  if (address >= SRAM_START) return { ...size, code: () => work };
  return {
    ...size,
    reads: ALL_FLAGS,
    code: (place) => [
      readRegister(place, address, words - 1),
      byte.set(d, a),
      when(and(a, DISTURBED), place.endAt(at + words, words)),
    ],
  };
}

function store(r: number, address: number): Instruction | undefined {
  if (address < SRAM_START || address >= SRAM_END) return undefined;
  return { words: 2, cycles: 2, code: () => byte.set(address, byte.at(r)) };
}

/** `b` is 1 for a store. A pointer steps down before its use, and up after it. */
function indirect(
  { d, b }: Operands,
  pointer: number,
  { step = 0, offset = 0 } = {},
): Instruction | undefined {
  // The manual leaves the result undefined where the register is a half of the pointer.
  if (step !== 0 && (d & ~1) === pointer) return undefined;
  return guarded(
    2,
    add(pairAt(pointer), step < 0 ? step : offset),
    outsideSram(a),
    b ? byte.set(a, byte.at(d)) : byte.set(d, byte.at(a)),
    step === 0 ? [] : word.set(pointer, step < 0 ? a : add(a, 1)),
  );
}

function loadProgram(d: number, steps: boolean): Instruction | undefined {
  if (steps && (d & ~1) === Z) return undefined;
  return guarded(
    3,
    pairAt(Z),
    atLeastUnsigned(a, 2 * FLASH_WORDS),
    byte.set(d, byte.at(a, FLASH)),
    steps ? word.set(Z, add(a, 1)) : [],
  );
}

function writeFlags(value: Value): Instruction {
  return guarded(1, value, cannotEnable(a), set(flags, a));
}

export const TRANSFERS: InstructionTable = {
  "IN: 1011 0kkd dddd kkkk": (fields) => load(fields, IO_START + fields.k, 1),
  "LDS: 1001 000d dddd 0000": (fields) => load(fields, fields.next, 2),
  "STS: 1001 001r rrrr 0000": ({ r, next }) => store(r, next),
  "OUT SREG: 1011 111r rrrr 1111": ({ r }) => writeFlags(byte.at(r)),
  "SEI: 1001 0100 0111 1000": () => writeFlags(or(flags, I)),

  "LD/ST X: 1001 00bd dddd 1100": (fields) => indirect(fields, X),
  "LD/ST X+: 1001 00bd dddd 1101": (fields) => indirect(fields, X, { step: 1 }),
  "LD/ST -X: 1001 00bd dddd 1110": (fields) => indirect(fields, X, { step: -1 }),
  "LD/ST Y+: 1001 00bd dddd 1001": (fields) => indirect(fields, Y, { step: 1 }),
  "LD/ST -Y: 1001 00bd dddd 1010": (fields) => indirect(fields, Y, { step: -1 }),
  "LD/ST Z+: 1001 00bd dddd 0001": (fields) => indirect(fields, Z, { step: 1 }),
  "LD/ST -Z: 1001 00bd dddd 0010": (fields) => indirect(fields, Z, { step: -1 }),
  "LDD/STD Y: 10k0 kkbd dddd 1kkk": (fields) => indirect(fields, Y, { offset: fields.k }),
  "LDD/STD Z: 10k0 kkbd dddd 0kkk": (fields) => indirect(fields, Z, { offset: fields.k }),

  "PUSH: 1001 001r rrrr 1111": ({ r }) =>
    guarded(2, word.at(SP), cannotPush(a, 1), byte.set(a, byte.at(r)), word.set(SP, add(a, -1))),
  "POP: 1001 000d dddd 1111": ({ d }) =>
    guarded(2, add(word.at(SP), 1), outsideSram(a), byte.set(d, byte.at(a)), word.set(SP, a)),

  "LPM: 1001 0101 1100 1000": () => loadProgram(0, false),
  "LPM Z: 1001 000d dddd 0100": ({ d }) => loadProgram(d, false),
  "LPM Z+: 1001 000d dddd 0101": ({ d }) => loadProgram(d, true),
};
