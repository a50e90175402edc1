// WebAssembly's instructions for 64-bit integers, and for vectors of 16 bytes. A bare number as an
// operand is a 32-bit constant, so a wider one needs `long.of`.
import { type Code, codeOf, integer, operator, unary, type Value } from "./code.ts";

/** 64-bit integers. A comparison gives a 32-bit 0 or 1. */
export const long = {
  /** A constant that fits in 32 bits. */
  of: (value: number): Code => [0x42, integer(value)],
  fromInt: unary(0xad),
  fromFloat: unary(0xfc, 0x07),
  toInt: unary(0xa7),
  add: operator(0x7c),
  subtract: operator(0x7d),
  multiply: operator(0x7e),
  and: operator(0x83),
  or: operator(0x84),
  not: (value: Code): Code => [value, long.of(-1), 0x85],
  shiftLeft: (value: Code, places: number): Code => [value, long.of(places), 0x86],
  shiftRight: (value: Code, places: number): Code => [value, long.of(places), 0x88],
  trailingZeros: unary(0x7a),
  isZero: unary(0x50),
  differ: operator(0x52),
  belowUnsigned: operator(0x54),
};

const VECTOR = 0xfd;

/** Vectors. A comparison sets all bits of each byte for which it holds. */
export const vector = {
  at: (address: Value, offset = 0): Code => [codeOf(address), VECTOR, 0x00, 0, integer(offset)],
  and: operator(VECTOR, 0x4e),
  or: operator(VECTOR, 0x50),
  addBytes: operator(VECTOR, 0x6e),
  equalBytes: operator(VECTOR, 0x23),
  greaterSignedBytes: operator(VECTOR, 0x27),
  /** The first one's bytes at the places that the second one gives; 0 for a place above 15. */
  pickBytes: operator(VECTOR, 0x0e),
  /** The top bit of each byte, as an integer. */
  topBits: unary(VECTOR, 0x64),
  multiplyWords: operator(VECTOR, ...integer(0x95)),
  shiftWordsRight: operator(VECTOR, ...integer(0x8d)),
  /** Multiplies 16-bit words, and adds each two neighbours up to 32 bits. */
  dotWords: operator(VECTOR, ...integer(0xba)),
  /** The 32-bit integers of two vectors, as 16-bit words. */
  narrowToWords: operator(VECTOR, ...integer(0x85)),
  intAt: (value: Code, lane: number): Code => [value, VECTOR, 0x1b, lane],
};
