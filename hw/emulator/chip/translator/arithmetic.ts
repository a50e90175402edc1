// The instructions that work on registers and flags alone, by the AVR instruction set manual.
// deno-fmt-ignore
import {
  a, b, C, flags, H, type Instruction, type InstructionTable, N, pairAt, result, S, T, V, Z,
} from "./machine.ts";
// deno-fmt-ignore
import {
  add, and, bit, byte, type Code, equal, isZero, multiply, or, set, shiftLeft, shiftRight, signed,
  subtract, type Value, word, xor,
} from "../../../wasm/code.ts";

/** Pairs of a flag and its new value, 0 or 1. */
type NewFlags = readonly (readonly [flag: number, value: Value])[];

const carry = and(flags, C);
const lowByte = and(result, 0xff);

/** Runs `work`, and then works out those of its flags that will be looked at. */
function withFlags(work: Code, newFlags: NewFlags, { reads = 0, cycles = 1 } = {}): Instruction {
  const maskOf = (some: NewFlags) => some.reduce((mask, [flag]) => mask | flag, 0);
  return {
    cycles,
    reads,
    writes: maskOf(newFlags),
    code({ live }) {
      const wanted = newFlags.filter(([flag]) => flag & live);
      if (wanted.length === 0) return work;
      const bits = wanted.map(([flag, value]) => shiftLeft(value, Math.log2(flag)));
      return [work, set(flags, or(and(flags, ~maskOf(wanted)), ...bits))];
    },
  };
}

/** Z, N, V and S of `result`. */
function signFlags(overflow: Value, zero = isZero(lowByte), signBit = 7): NewFlags {
  const negative = bit(result, signBit);
  return [[Z, zero], [N, negative], [V, overflow], [S, xor(negative, overflow)]];
}

const CARRIES: NewFlags = [[C, bit(result, 8)], [H, bit(xor(a, b, result), 4)]];

function addition(d: number, r: number, withCarry: boolean): Instruction {
  const sum = withCarry ? add(a, b, carry) : add(a, b);
  return withFlags(
    [set(a, byte.at(d)), set(b, byte.at(r)), set(result, sum), byte.set(d, result)],
    [...CARRIES, ...signFlags(bit(and(xor(a, result), xor(b, result)), 7))],
    { reads: withCarry ? C : 0 },
  );
}

function subtraction(
  d: number,
  amount: Value,
  { withCarry = false, compares = false, from = byte.at(d) as Value } = {},
): Instruction {
  const rest = withCarry ? subtract(a, b, carry) : subtract(a, b);
  // With carry, Z tells of the whole number, so it can only stay set.
  const zero = withCarry ? and(isZero(lowByte), bit(flags, 1)) : undefined;
  return withFlags(
    [set(a, from), set(b, amount), set(result, rest), compares ? [] : byte.set(d, result)],
    [...CARRIES, ...signFlags(bit(and(xor(a, b), xor(a, result)), 7), zero)],
    { reads: withCarry ? C | Z : 0 },
  );
}

/** Puts a value, worked out from the register in `a`, back in that register. */
function change(d: number, value: Value, newFlags: NewFlags, reads = 0): Instruction {
  const work = [set(a, byte.at(d)), set(result, value), byte.set(d, result)];
  return withFlags(work, newFlags, { reads });
}

const LOGIC = signFlags(0);
const SHIFT: NewFlags = [[C, and(a, 1)], ...signFlags(xor(bit(result, 7), and(a, 1)))];

function wordAddition(pair: number, amount: number): Instruction {
  const d = 24 + 2 * pair, overflow = bit(and(xor(a, result), amount < 0 ? a : result), 15);
  return withFlags(
    [set(a, pairAt(d)), set(result, add(a, amount)), word.set(d, result)],
    [[C, bit(result, 16)], ...signFlags(overflow, isZero(and(result, 0xffff)), 15)],
    { cycles: 2 },
  );
}

function product(first: Value, second: Value): Instruction {
  return withFlags(
    [set(result, multiply(first, second)), word.set(0, result)],
    [[C, bit(result, 15)], [Z, isZero(result)]],
    { cycles: 2 },
  );
}

const flagless = (work: Code): Instruction => withFlags(work, []);

/** An instruction with a constant can name only r16 to r31. */
export const ARITHMETIC: InstructionTable = {
  "NOP: 0000 0000 0000 0000": () => flagless([]),
  "MOVW: 0000 0001 dddd rrrr": ({ d, r }) => flagless(word.set(2 * d, pairAt(2 * r))),
  "MOV: 0010 11rd dddd rrrr": ({ d, r }) => flagless(byte.set(d, byte.at(r))),
  "LDI: 1110 kkkk dddd kkkk": ({ d, k }) => flagless(byte.set(16 + d, k)),

  "ADD: 0000 11rd dddd rrrr": ({ d, r }) => addition(d, r, false),
  "ADC: 0001 11rd dddd rrrr": ({ d, r }) => addition(d, r, true),
  "SUB: 0001 10rd dddd rrrr": ({ d, r }) => subtraction(d, byte.at(r)),
  "SBC: 0000 10rd dddd rrrr": ({ d, r }) => subtraction(d, byte.at(r), { withCarry: true }),
  "SUBI: 0101 kkkk dddd kkkk": ({ d, k }) => subtraction(16 + d, k),
  "SBCI: 0100 kkkk dddd kkkk": ({ d, k }) => subtraction(16 + d, k, { withCarry: true }),
  "CP: 0001 01rd dddd rrrr": ({ d, r }) => subtraction(d, byte.at(r), { compares: true }),
  "CPC: 0000 01rd dddd rrrr": ({ d, r }) =>
    subtraction(d, byte.at(r), { compares: true, withCarry: true }),
  "CPI: 0011 kkkk dddd kkkk": ({ d, k }) => subtraction(16 + d, k, { compares: true }),
  "NEG: 1001 010d dddd 0001": ({ d }) => subtraction(d, byte.at(d), { from: 0 }),
  "INC: 1001 010d dddd 0011": ({ d }) => change(d, add(a, 1), signFlags(equal(a, 0x7f))),
  "DEC: 1001 010d dddd 1010": ({ d }) => change(d, subtract(a, 1), signFlags(equal(a, 0x80))),
  "ADIW: 1001 0110 kkdd kkkk": ({ d, k }) => wordAddition(d, k),
  "SBIW: 1001 0111 kkdd kkkk": ({ d, k }) => wordAddition(d, -k),
  "MUL: 1001 11rd dddd rrrr": ({ d, r }) => product(byte.at(d), byte.at(r)),
  "MULS: 0000 0010 dddd rrrr": ({ d, r }) =>
    product(signed(byte.at(16 + d)), signed(byte.at(16 + r))),
  "MULSU: 0000 0011 0ddd 0rrr": ({ d, r }) => product(signed(byte.at(16 + d)), byte.at(16 + r)),

  "AND: 0010 00rd dddd rrrr": ({ d, r }) => change(d, and(a, byte.at(r)), LOGIC),
  "OR: 0010 10rd dddd rrrr": ({ d, r }) => change(d, or(a, byte.at(r)), LOGIC),
  "EOR: 0010 01rd dddd rrrr": ({ d, r }) => change(d, xor(a, byte.at(r)), LOGIC),
  "ANDI: 0111 kkkk dddd kkkk": ({ d, k }) => change(16 + d, and(a, k), LOGIC),
  "ORI: 0110 kkkk dddd kkkk": ({ d, k }) => change(16 + d, or(a, k), LOGIC),
  "COM: 1001 010d dddd 0000": ({ d }) => change(d, xor(a, 0xff), [[C, 1], ...LOGIC]),
  "SWAP: 1001 010d dddd 0010": ({ d }) => change(d, or(shiftLeft(a, 4), shiftRight(a, 4)), []),
  "LSR: 1001 010d dddd 0110": ({ d }) => change(d, shiftRight(a, 1), SHIFT),
  "ASR: 1001 010d dddd 0101": ({ d }) => change(d, or(shiftRight(a, 1), and(a, 0x80)), SHIFT),
  "ROR: 1001 010d dddd 0111": ({ d }) =>
    change(d, or(shiftRight(a, 1), shiftLeft(carry, 7)), SHIFT, C),

  "BST: 1111 101d dddd 0bbb": ({ d, b }) => withFlags([], [[T, bit(byte.at(d), b)]]),
  "BLD: 1111 100d dddd 0bbb": ({ d, b }) =>
    change(d, or(and(a, ~(1 << b)), shiftLeft(bit(flags, 6), b)), [], T),
  "BCLR: 1001 0100 1bbb 1000": ({ b }) => withFlags([], [[1 << b, 0]]),
  // SEI has this pattern too, but is found first among the transfers.
  "BSET: 1001 0100 0bbb 1000": ({ b }) => withFlags([], [[1 << b, 1]]),
};
