// The commonest instructions, decoded once and run in one loop. avr8js finds each instruction by a
// long chain of tests, which took most of a busy program's time. It still runs all the others, and
// a test compares these with it, opcode by opcode.
import type { CPU } from "avr8js";

// Declared beside the loop, since only an enum of the same file is inlined into a jump table.
// deno-fmt-ignore
export const enum Op {
  Other, Add, Subtract, And, Or, Xor, Move, MoveWord, AddWord, Load, Store, Branch, Jump, SkipIfBit,
  SkipIfEqual, LoadIndirect, StoreIndirect, Call, Return, ShiftRight, Swap, Step, DisableInterrupts,
  WriteFlags, Negate,
}

// A decoded instruction: its operation in bits 0 to 4, the variant in 5 to 8, a register in 9 to 13,
// and a signed operand above that.
const OPERATION_MASK = 0x1f;
export const REGISTER_SHIFT = 9, OPERAND_SHIFT = 14;
export const CONSTANT = 0x20, WITH_CARRY = 0x40, COMPARES = 0x80, NEGATED = 0x100;
/** Where those have no meaning: of a pointer, of a shift, and of the instruction's length. */
export const INCREMENTS = 0x40, DECREMENTS = 0x80, KEEPS_SIGN = 0x80, ONE_WORD = 0x40;

export const SREG = 0x5f, SP = 0x5d;
const SRAM_START = 0x100;
const C = 0x01, Z = 0x02, N = 0x04, V = 0x08, S = 0x10, H = 0x20, I = 0x80;

/** Z, N, V and S for a result whose sign is in `signBit`. */
function signFlags(result: number, overflow: number, signBit: number): number {
  const negative = result >> signBit & 1, overflowed = overflow >> signBit & 1;
  return (result === 0 ? Z : 0) | negative * N | overflowed * V | (negative ^ overflowed) * S;
}

/** LDS, STS, JMP and CALL take two words. */
export function wordsOf(word: number): number {
  return (word & 0xfc0f) === 0x9000 || (word & 0xfe0c) === 0x940c ? 2 : 1;
}

function setWord(data: Uint8Array, address: number, word: number): void {
  data[address] = word;
  data[address + 1] = word >> 8;
}

/** Runs only instructions that no peripheral can notice. */
export class FastPath {
  /** A push or call that would take the stack pointer below this is left to the caller. */
  stackMark = SRAM_START - 1;
  readonly #cpu: CPU;
  readonly #code: Int32Array;

  /** `code` is the processor's program, decoded. */
  constructor(cpu: CPU, code: Int32Array) {
    this.#cpu = cpu;
    this.#code = code;
  }

  /**
   * Runs until `cycles` have passed or another kind of instruction comes. Returns those used. It
   * turns interrupts on only if it `mayEnable` them, and never with its last instruction.
   */
  run(cycles: number, mayEnable = false): number {
    const cpu = this.#cpu, code = this.#code, { data, progMem, readHooks } = cpu;
    const wrap = code.length - 1, { stackMark } = this;
    let pc = cpu.pc & wrap, flags = data[SREG], used = 0;
    running: for (; used < cycles; used++, pc = pc + 1 & wrap) {
      const packed = code[pc], d = packed >> REGISTER_SHIFT & 0x1f, k = packed >> OPERAND_SHIFT;
      const a = data[d], b = packed & CONSTANT ? k : data[k & 0x1f];
      const operation: Op = packed & OPERATION_MASK, negated = (packed & NEGATED) !== 0;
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
        case Op.Negate: {
          const result = data[d] = -a & 0xff;
          flags = flags & ~(H | S | V | N | Z | C) | (a | result) << 2 & H | (a === 0 ? 0 : C) |
            signFlags(result, a & result, 7);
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
          setWord(data, d, sum);
          flags = flags & ~(S | V | N | Z | C) | sum >> 16 & C |
            signFlags(sum & 0xffff, negated ? word & ~sum : ~word & sum, 15);
          used++;
          break;
        }
        case Op.ShiftRight: {
          const top = packed & WITH_CARRY ? flags << 7 : packed & KEEPS_SIGN ? a : 0;
          const result = data[d] = top & 0x80 | a >> 1;
          flags = flags & ~(S | V | N | Z | C) | a & C | signFlags(result, result ^ a << 7, 7);
          break;
        }
        case Op.Swap:
          data[d] = a << 4 | a >> 4;
          break;
        case Op.Step: {
          const result = data[d] = (negated ? a - 1 : a + 1) & 0xff;
          flags = flags & ~(S | V | N | Z) |
            signFlags(result, negated ? a & ~result : ~a & result, 7);
          break;
        }
        case Op.Load:
        case Op.Store:
          if (k >= data.length) break running;
          if (k < SRAM_START && (operation === Op.Store || readHooks[k])) break running;
          if (operation === Op.Store) data[k] = a;
          else data[d] = k === SREG ? flags : data[k];
          if (packed & ONE_WORD) break;
          pc++;
          used++;
          break;
        case Op.LoadIndirect:
        case Op.StoreIndirect: {
          const pointer = k & 0xff, before = data[pointer + 1] << 8 | data[pointer];
          const address = before + (k >> 8) - (packed & DECREMENTS ? 1 : 0);
          if (address < SRAM_START || address >= data.length) break running;
          if (address <= stackMark && pointer === SP) break running;
          if (operation === Op.LoadIndirect) data[d] = data[address];
          else data[address] = a;
          if (packed & (INCREMENTS | DECREMENTS)) {
            setWord(data, pointer, packed & INCREMENTS ? before + 1 : before - 1);
          }
          used++;
          break;
        }
        case Op.Call: {
          const top = data[SP + 1] << 8 | data[SP], words = packed & ONE_WORD ? 1 : 2;
          if (top - 2 < stackMark || top >= data.length) break running;
          data[top] = pc + words;
          data[top - 1] = pc + words >> 8;
          setWord(data, SP, top - 2);
          pc += k;
          used += 1 + words;
          break;
        }
        case Op.Return: {
          const top = (data[SP + 1] << 8 | data[SP]) + 2;
          if (top <= SRAM_START || top >= data.length) break running;
          setWord(data, SP, top);
          pc = (data[top - 1] << 8 | data[top]) - 1;
          used += 3;
          break;
        }
        case Op.DisableInterrupts:
          flags &= ~I;
          break;
        case Op.WriteFlags:
          if (a & I && !(mayEnable && used + 1 < cycles)) break running;
          flags = a;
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
