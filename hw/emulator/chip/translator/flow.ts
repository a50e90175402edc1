// Jumps, branches, skips, calls and returns.
import { SP, wordsOf } from "../fast_path.ts";
// deno-fmt-ignore
import {
  a, ALL_FLAGS, DISTURBED, flags, I, type Instruction, type InstructionTable, type Operands, pairAt,
} from "./machine.ts";
import { cannotEnable, cannotPush, IO_START, outsideSram, readRegister } from "./transfers.ts";
import {
  add,
  and,
  byte,
  type Code,
  equal,
  isZero,
  or,
  set,
  shiftLeft,
  type Value,
  when,
  word,
} from "../../../wasm/code.ts";

const Z = 30;

function control(targets: Value[], code: Instruction["code"], words = 1): Instruction {
  const known = targets.filter((target) => typeof target === "number");
  return { words, reads: ALL_FLAGS, targets: known, code };
}

/** The address that a field of so many bits leads to, counted from the next instruction. */
function relative({ at, k }: Operands, bits: number): number {
  return at + 1 + (k << 32 - bits >> 32 - bits);
}

function jumpTo(target: Value, cycles: number, words = 1): Instruction {
  return control([target], ({ goTo }) => goTo(target, cycles), words);
}

function branch(test: Value, target: number): Instruction {
  return control([target], ({ goTo }) => when(test, goTo(target, 2)));
}

function skip(test: Value, { at, next }: Operands): Instruction {
  const words = 1 + wordsOf(next);
  return control([at + words], ({ goTo }) => when(test, goTo(at + words, words)));
}

function hasBit(value: Value, place: number, isSet: boolean): Code {
  return isSet ? and(value, 1 << place) : isZero(and(value, 1 << place));
}

function skipOnInput({ at, next, k, b }: Operands, isSet: boolean): Instruction {
  const words = 1 + wordsOf(next), test = hasBit(a, b, isSet);
  return control([at + words], (place) => [
    readRegister(place, IO_START + k),
    when(and(a, DISTURBED), when(test, place.endAt(at + words, words)), place.endAt(at + 1, 1)),
    when(test, place.goTo(at + words, words)),
  ]);
}

function call(target: Value, at: number, words: number): Instruction {
  const back = at + words;
  return control([target], ({ goTo, refuse }) => [
    set(a, word.at(SP)),
    when(cannotPush(a, 2), refuse),
    byte.set(a, back & 0xff),
    byte.set(add(a, -1), back >> 8),
    word.set(SP, add(a, -2)),
    goTo(target, 2 + words),
  ], words);
}

function comeBack(enables: boolean): Instruction {
  const address: Code = or(shiftLeft(byte.at(a), 8), byte.at(a, 1));
  return control([], ({ goTo, refuse }) => [
    set(a, add(word.at(SP), 1)),
    when(enables ? or(outsideSram(a, 2), cannotEnable(I)) : outsideSram(a, 2), refuse),
    word.set(SP, add(a, 1)),
    enables ? set(flags, or(flags, I)) : [],
    goTo(address, 4),
  ]);
}

export const FLOW: InstructionTable = {
  "RJMP: 1100 kkkk kkkk kkkk": (fields) => jumpTo(relative(fields, 12), 2),
  "JMP: 1001 0100 0000 1100": ({ next }) => jumpTo(next, 3, 2),
  "IJMP: 1001 0100 0000 1001": () => jumpTo(pairAt(Z), 2),
  "RCALL: 1101 kkkk kkkk kkkk": (fields) => call(relative(fields, 12), fields.at, 1),
  "CALL: 1001 0100 0000 1110": ({ at, next }) => call(next, at, 2),
  "ICALL: 1001 0101 0000 1001": ({ at }) => call(pairAt(Z), at, 1),
  "RET: 1001 0101 0000 1000": () => comeBack(false),
  "RETI: 1001 0101 0001 1000": () => comeBack(true),

  "BRBS: 1111 00kk kkkk kbbb": (fields) =>
    branch(hasBit(flags, fields.b, true), relative(fields, 7)),
  "BRBC: 1111 01kk kkkk kbbb": (fields) =>
    branch(hasBit(flags, fields.b, false), relative(fields, 7)),
  "CPSE: 0001 00rd dddd rrrr": (fields) =>
    skip(equal(byte.at(fields.d), byte.at(fields.r)), fields),
  "SBRC: 1111 110r rrrr 0bbb": (fields) => skip(hasBit(byte.at(fields.r), fields.b, false), fields),
  "SBRS: 1111 111r rrrr 0bbb": (fields) => skip(hasBit(byte.at(fields.r), fields.b, true), fields),
  "SBIC: 1001 1001 kkkk kbbb": (fields) => skipOnInput(fields, false),
  "SBIS: 1001 1011 kkkk kbbb": (fields) => skipOnInput(fields, true),
};
