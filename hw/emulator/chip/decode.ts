// Decodes the instructions that the fast path runs, each into one integer.
import {
  COMPARES,
  CONSTANT,
  DECREMENTS,
  INCREMENTS,
  KEEPS_SIGN,
  NEGATED,
  ONE_WORD,
  Op,
  OPERAND_SHIFT,
  REGISTER_SHIFT,
  SP,
  SREG,
  WITH_CARRY,
} from "./fast_path.ts";

const IO_START = 0x20, X = 26, Y = 28, Z = 30;
const RET = 0x9508, CLI = 0x94f8, CALL = 0x940e;

/** Operations on two registers by the opcode's top six bits, and with a constant by its top four. */
const ON_REGISTERS: Record<number, number> = {
  0x01: Op.Subtract | WITH_CARRY | COMPARES, // CPC
  0x02: Op.Subtract | WITH_CARRY, // SBC
  0x03: Op.Add,
  0x04: Op.SkipIfEqual, // CPSE
  0x05: Op.Subtract | COMPARES, // CP
  0x06: Op.Subtract,
  0x07: Op.Add | WITH_CARRY, // ADC
  0x08: Op.And,
  0x09: Op.Xor,
  0x0a: Op.Or,
  0x0b: Op.Move,
};
const WITH_CONSTANT: Record<number, number> = {
  0x3: Op.Subtract | COMPARES, // CPI
  0x4: Op.Subtract | WITH_CARRY, // SBCI
  0x5: Op.Subtract,
  0x6: Op.Or,
  0x7: Op.And,
  0xe: Op.Move, // LDI
};

/** Operations on one register, by the opcode's last four bits. */
const ON_ONE_REGISTER: Record<number, number> = {
  0x1: Op.Negate,
  0x2: Op.Swap,
  0x3: Op.Step, // INC
  0x5: Op.ShiftRight | KEEPS_SIGN, // ASR
  0x6: Op.ShiftRight, // LSR
  0x7: Op.ShiftRight | WITH_CARRY, // ROR
  0xa: Op.Step | NEGATED, // DEC
};
/** The pointer of LD and ST, and how it moves, by the opcode's last four bits. */
const POINTERS: Record<number, [pointer: number, moves: number]> = {
  0x1: [Z, INCREMENTS],
  0x2: [Z, DECREMENTS],
  0x9: [Y, INCREMENTS],
  0xa: [Y, DECREMENTS],
  0xc: [X, 0],
  0xd: [X, INCREMENTS],
  0xe: [X, DECREMENTS],
};

function pack(operation: number, register: number, operand: number): number {
  return operand << OPERAND_SHIFT | register << REGISTER_SHIFT | operation;
}

/** One word's operation, register and operand, packed. `next` is the word after it, `at` its place. */
function decode(word: number, next: number, at: number): number {
  const d = word >> 4 & 0x1f;
  const onRegisters = ON_REGISTERS[word >> 10], withConstant = WITH_CONSTANT[word >> 12];
  if (onRegisters) return pack(onRegisters, d, word >> 5 & 0x10 | word & 0x0f);
  if (withConstant) return pack(withConstant | CONSTANT, d | 16, word >> 4 & 0xf0 | word & 0x0f);
  if (word >> 8 === 0x01) return pack(Op.MoveWord, 2 * (d & 0x0f), 2 * (word & 0x0f));
  if (word >> 9 === 0x4b) { // ADIW, SBIW
    const operation = Op.AddWord | (word & 0x100 ? NEGATED : 0);
    return pack(operation, 24 + 2 * (d & 3), word >> 2 & 0x30 | word & 0x0f);
  }
  if (word >> 9 === 0x4a && ON_ONE_REGISTER[word & 0x0f]) {
    return pack(ON_ONE_REGISTER[word & 0x0f], d, 0);
  }
  if (word === CLI) return Op.DisableInterrupts;
  return decodeTransfer(word, next) || decodeFlow(word, next, at);
}

/** The operand of an indirect transfer is its displacement, above the pointer's own address. */
function decodeTransfer(word: number, next: number): number {
  const d = word >> 4 & 0x1f, stores = (word & 0x200) !== 0;
  const indirect = stores ? Op.StoreIndirect : Op.LoadIndirect;
  if ((word & 0xd000) === 0x8000) { // LDD, STD
    const displacement = word >> 8 & 0x20 | word >> 7 & 0x18 | word & 7;
    return pack(indirect, d, displacement << 8 | (word & 8 ? Y : Z));
  }
  if (word >> 12 === 0xb) { // IN, OUT
    const address = IO_START + (word >> 5 & 0x30 | word & 0x0f);
    if (!(word & 0x800)) return pack(Op.Load | ONE_WORD, d, address);
    return address === SREG ? pack(Op.WriteFlags, d, 0) : Op.Other;
  }
  if (word >> 10 !== 0x24) return Op.Other;
  const form = word & 0x0f;
  if (form === 0) return pack(stores ? Op.Store : Op.Load, d, next); // STS, LDS
  if (form === 0xf) { // PUSH stores and then steps down; POP steps up and then loads.
    return pack(indirect | (stores ? DECREMENTS : INCREMENTS), d, 1 << 8 | SP);
  }
  if (!POINTERS[form]) return Op.Other;
  const [pointer, moves] = POINTERS[form];
  // The manual leaves the result undefined where the register is a half of the pointer.
  return moves && (d & ~1) === pointer ? Op.Other : pack(indirect | moves, d, pointer);
}

/** The operand of a jump or a call counts words from the next one. */
function decodeFlow(word: number, next: number, at: number): number {
  const d = word >> 4 & 0x1f;
  if (word === RET) return Op.Return;
  if (word === CALL) return pack(Op.Call, 0, next - at - 1);
  if (word >> 12 === 0xd) return pack(Op.Call | ONE_WORD, 0, word << 20 >> 20); // RCALL
  if (word >> 12 === 0xc) return pack(Op.Jump, 0, word << 20 >> 20); // RJMP
  if (word >> 11 === 0x1e) { // BRBS, BRBC
    return pack(Op.Branch | (word & 0x400 ? NEGATED : 0), word & 7, word << 22 >> 25);
  }
  if ((word & 0xfc08) === 0xfc00) { // SBRC, SBRS
    return pack(Op.SkipIfBit | (word & 0x200 ? 0 : NEGATED), d, word & 7);
  }
  return Op.Other;
}

/** An entry for each word of a program. */
export function decodeProgram(words: Uint16Array): Int32Array {
  return Int32Array.from(words, (word, at) => decode(word, words[at + 1] ?? 0, at));
}
