// As many of WebAssembly's instructions as we need, in its binary format: jumps, and 32-bit integers.

/** Bytes in any nesting, with the labels that `assemble` turns into depths. */
export type Code = readonly (number | Code | Scope | Jump)[];
/** Code that leaves one value, or a constant. */
export type Value = Code | number;
/** A name for a `block` or a `loop`. */
export type Label = string | number;

interface Scope {
  readonly opcode: number;
  readonly label?: Label;
  readonly body: Code;
}

interface Jump {
  readonly to: Label;
}

/** A parameter or a variable of a function. As a `Value` it gives what it holds. */
export type Local = readonly [get: 0x20, index: Code];

const NO_RESULT = 0x40;
/** Closes a block or a function. */
export const END = 0x0b;

/** LEB128, signed. For a number from 0 up, it is a valid unsigned one too. */
export function integer(value: number): number[] {
  const low = value & 0x7f, rest = value >> 7;
  return rest === (low & 0x40 ? -1 : 0) ? [low] : [low | 0x80, ...integer(rest)];
}

/** The code that leaves a value. */
export function codeOf(value: Value): Code {
  return typeof value === "number" ? [0x41, integer(value)] : value;
}

/** An operator that takes any number of operands, from left to right. */
export function operator(...opcode: number[]): (first: Value, ...others: Value[]) => Code {
  return (first, ...others) => [codeOf(first), others.map((other) => [codeOf(other), opcode])];
}

/** An operator that takes one operand. */
export function unary(...opcode: number[]): (value: Value) => Code {
  return (value) => [codeOf(value), opcode];
}

export const add = operator(0x6a), subtract = operator(0x6b), multiply = operator(0x6c);
export const and = operator(0x71), or = operator(0x72), xor = operator(0x73);
export const shiftLeft = operator(0x74), shiftRight = operator(0x76);
export const equal = operator(0x46), less = operator(0x48), atMost = operator(0x4c);
export const atLeastUnsigned = operator(0x4f);

export const isZero = unary(0x45), trailingZeros = unary(0x68);
/** A byte, read as two's complement. */
export const signed = unary(0xc0);
/** One bit of a value, as 0 or 1. */
export const bit = (value: Value, place: number): Code => and(shiftRight(value, place), 1);

export const local = (index: number): Local => [0x20, integer(index)];
export const set = ([, index]: Local, value: Value): Code => [codeOf(value), 0x21, index];

/** Reads and writes of one width, at `address + offset`. */
function access(load: number, store: number) {
  return {
    at: (address: Value, offset = 0): Code => [codeOf(address), load, 0, integer(offset)],
    set: (address: Value, value: Value): Code => [codeOf(address), codeOf(value), store, 0, 0],
  };
}

export const byte = access(0x2d, 0x3a), word = access(0x2f, 0x3b), int = access(0x28, 0x36);

/** A jump to its label goes to its end. */
export const block = (label: Label, ...body: Code[]): Code => [{ opcode: 0x02, label, body }];
/** A jump to its label goes to its start. */
export const loop = (label: Label, ...body: Code[]): Code => [{ opcode: 0x03, label, body }];
export const when = (test: Value, ...body: Code[]): Code => [codeOf(test), { opcode: 0x04, body }];
export const jump = (to: Label): Code => [0x0c, { to }];
export const give = (result: Value): Code => [codeOf(result), 0x0f];

/** Jumps to one of the labels by its position, and to the last for any position after it. */
export function jumpAmong(labels: readonly Label[], position: Value): Code {
  return [codeOf(position), 0x0e, integer(labels.length - 1), labels.map((to) => ({ to }))];
}

/** Calls the imported function. */
export const callImport = (argument: Value): Code => [codeOf(argument), 0x10, 0];

/** Calls the function at a position in the imported table. */
export function callFromTable(position: Value, argument: Value): Code {
  return [codeOf(argument), codeOf(position), 0x11, 0, 0];
}

/** The bytes of some code. */
export function assemble(
  code: Code,
  bytes: number[] = [],
  open: (Label | undefined)[] = [],
): number[] {
  for (const item of code) {
    if (typeof item === "number") bytes.push(item);
    else if (Array.isArray(item)) assemble(item, bytes, open);
    else if ("to" in item) bytes.push(...integer(open.length - 1 - open.lastIndexOf(item.to)));
    else if ("body" in item) {
      bytes.push(item.opcode, NO_RESULT);
      open.push(item.label);
      assemble(item.body, bytes, open);
      open.pop();
      bytes.push(END);
    }
  }
  return bytes;
}
