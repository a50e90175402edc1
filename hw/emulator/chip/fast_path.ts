// The commonest instructions, decoded once and run in one loop. avr8js finds each instruction by a
// long chain of tests, which took most of a busy program's time. It still runs all the others, and
// a test compares these with it, opcode by opcode.
import type { CPU } from "avr8js";

const SREG = 0x5f, SRAM_START = 0x100;
const C = 0x01, Z = 0x02, N = 0x04, V = 0x08, S = 0x10, H = 0x20;

// deno-fmt-ignore
const enum Op {
  Other, Add, Subtract, And, Or, Xor, Move, MoveWord, AddWord, Load, Store, Branch, Jump, SkipIfBit,
  SkipIfEqual,
}

// Variants of an operation.
const CONSTANT = 0x10, WITH_CARRY = 0x20, COMPARES = 0x40, NEGATED = 0x80;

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

function pack(operation: number, register: number, operand: number): number {
  return operand << 13 | register << 8 | operation;
}

/** One word's operation, register and operand, packed. `next` is the word after it. */
function decode(word: number, next: number): number {
  const d = word >> 4 & 0x1f;
  const onRegisters = ON_REGISTERS[word >> 10], withConstant = WITH_CONSTANT[word >> 12];
  if (onRegisters) return pack(onRegisters, d, word >> 5 & 0x10 | word & 0x0f);
  if (withConstant) return pack(withConstant | CONSTANT, d | 16, word >> 4 & 0xf0 | word & 0x0f);
  if (word >> 8 === 0x01) return pack(Op.MoveWord, 2 * (d & 0x0f), 2 * (word & 0x0f));
  if (word >> 9 === 0x4b) { // ADIW, SBIW
    const operation = Op.AddWord | (word & 0x100 ? NEGATED : 0);
    return pack(operation, 24 + 2 * (d & 3), word >> 2 & 0x30 | word & 0x0f);
  }
  if ((word & 0xfe0f) === 0x9000) return pack(Op.Load, d, next); // LDS
  if ((word & 0xfe0f) === 0x9200 && next >= SRAM_START) return pack(Op.Store, d, next); // STS
  if (word >> 12 === 0xc) return pack(Op.Jump, 0, word << 20 >> 20); // RJMP
  if (word >> 11 === 0x1e) { // BRBS, BRBC
    return pack(Op.Branch | (word & 0x400 ? NEGATED : 0), word & 7, word << 22 >> 25);
  }
  if ((word & 0xfc08) === 0xfc00) { // SBRC, SBRS
    return pack(Op.SkipIfBit | (word & 0x200 ? 0 : NEGATED), d, word & 7);
  }
  return Op.Other;
}

/** LDS, STS, JMP and CALL take two words. */
function wordsOf(word: number): number {
  return (word & 0xfc0f) === 0x9000 || (word & 0xfe0c) === 0x940c ? 2 : 1;
}

/** Z, N, V and S for a result whose sign is in `signBit`. */
function signFlags(result: number, overflow: number, signBit: number): number {
  const negative = result >> signBit & 1, overflowed = overflow >> signBit & 1;
  return (result === 0 ? Z : 0) | negative * N | overflowed * V | (negative ^ overflowed) * S;
}

/** Runs only instructions that no peripheral can notice and that leave the I flag alone. */
export class FastPath {
  readonly #cpu: CPU;
  readonly #code: Int32Array;

  constructor(cpu: CPU) {
    const words = cpu.progMem;
    this.#cpu = cpu;
    this.#code = Int32Array.from(words, (word, at) => decode(word, words[at + 1] ?? 0));
  }

  /** Runs until `cycles` have passed or another kind of instruction comes. Returns those used. */
  run(cycles: number): number {
    const cpu = this.#cpu, code = this.#code, { data, progMem, readHooks } = cpu;
    const wrap = code.length - 1;
    let pc = cpu.pc & wrap, flags = data[SREG], used = 0;
    running: for (; used < cycles; used++, pc = pc + 1 & wrap) {
      const packed = code[pc], d = packed >> 8 & 0x1f, k = packed >> 13;
      const a = data[d], b = packed & CONSTANT ? k : data[k & 0x1f];
      const operation: Op = packed & 0x0f, negated = (packed & NEGATED) !== 0;
      switch (operation) {
        case Op.Add: {
          const sum = a + b + (packed & WITH_CARRY ? flags & C : 0), result = data[d] = sum & 0xff;
          flags = flags & ~(H | S | V | N | Z | C) | (a ^ b ^ sum) << 1 & H | sum >> 8 |
            signFlags(result, (a ^ result) & (b ^ result), 7);
          break;
        }
        case Op.Subtract: {
          const rest = a - b - (packed & WITH_CARRY ? flags & C : 0), result = rest & 0xff;
          // With carry, Z tells of the whole number, so it can only stay set.
          const kept = packed & WITH_CARRY ? flags | ~Z : ~0;
          flags = flags & ~(H | S | V | N | Z | C) | (a ^ b ^ rest) << 1 & H | rest >> 8 & C |
            signFlags(result, (a ^ b) & (a ^ result), 7) & kept;
          if (!(packed & COMPARES)) data[d] = result;
          break;
        }
        case Op.And:
        case Op.Or:
        case Op.Xor:
          data[d] = operation === Op.And ? a & b : operation === Op.Or ? a | b : a ^ b;
          flags = flags & ~(S | V | N | Z) | signFlags(data[d], 0, 7);
          break;
        case Op.Move:
          data[d] = b;
          break;
        case Op.MoveWord:
          data[d] = b;
          data[d + 1] = data[k + 1];
          break;
        case Op.AddWord: {
          const word = data[d + 1] << 8 | a, sum = negated ? word - k : word + k;
          data[d] = sum;
          data[d + 1] = sum >> 8;
          flags = flags & ~(S | V | N | Z | C) | sum >> 16 & C |
            signFlags(sum & 0xffff, negated ? word & ~sum : ~word & sum, 15);
          used++;
          break;
        }
        case Op.Load:
        case Op.Store:
          if (k >= data.length || k < SRAM_START && (k === SREG || readHooks[k])) break running;
          if (operation === Op.Load) data[d] = data[k];
          else data[k] = a;
          pc++;
          used++;
          break;
        case Op.Branch:
        case Op.Jump:
          if (operation === Op.Branch && ((flags >> d & 1) === 1) === negated) break;
          pc += k;
          used++;
          break;
        case Op.SkipIfBit:
        case Op.SkipIfEqual:
          if (operation === Op.SkipIfEqual ? a === b : ((a >> k & 1) === 1) !== negated) {
            const skipped = wordsOf(progMem[pc + 1 & wrap]);
            pc += skipped;
            used += skipped;
          }
          break;
        default:
          break running;
      }
    }
    cpu.pc = pc;
    data[SREG] = flags;
    return used;
  }
}
