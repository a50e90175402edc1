// What the ATmega328P makes of a word of flash, by the AVR instruction set manual.

/** Erased flash. */
export const BLANK = 0xffff;
/** RET, RETI, SLEEP, BREAK, WDR, LPM and SPM. */
const CONTROL = [0x9508, 0x9518, 0x9588, 0x9598, 0x95a8, 0x95c8, 0x95e8];
const IJMP = 0x9409, ICALL = 0x9509;

/** False for a reserved word, and for an instruction of larger chips, such as ELPM or XCH. */
export function isInstruction(word: number): boolean {
  const form = word & 0x0f;
  if (word < 0x100) return word === 0;
  if (word >= 0xf800) return (word & 8) === 0;
  if (word >> 9 === 0x48) return ![3, 6, 7, 8, 0xb].includes(form);
  if (word >> 9 === 0x49) return ![3, 4, 5, 6, 7, 8, 0xb].includes(form);
  if (word >> 9 !== 0x4a) return true;
  if (form === 8) return word < 0x9500 || CONTROL.includes(word);
  if (form === 9) return word === IJMP || word === ICALL;
  return form !== 4 && form !== 0xb;
}

/** How many words a CALL, RCALL or ICALL takes, or 0 for any other instruction. */
export function callLength(word: number): number {
  return (word & 0xfe0e) === 0x940e ? 2 : word >> 12 === 0xd || word === ICALL ? 1 : 0;
}

/** Whether it is PUSH or a call. */
export function pushes(word: number): boolean {
  return (word & 0xfe0f) === 0x920f || callLength(word) > 0;
}

/** Whether it is SBIW, SBCI or SBC, one of which ends every subtraction from a 16-bit number. */
export function subtractsWord(word: number): boolean {
  return word >> 8 === 0x97 || word >> 12 === 4 || word >> 10 === 2;
}

/** Where a JMP or RJMP leads, in words; undefined for any other instruction. */
function jumpTarget(program: Uint16Array, at: number): number | undefined {
  const word = program[at], wrap = program.length - 1;
  if (word >> 12 === 0xc) return at + 1 + (word << 20 >> 20) & wrap;
  return (word & 0xfe0e) === 0x940c ? program[at + 1] & wrap : undefined;
}

/** A compiler sends every vector without a handler to one jump, which restarts the program. */
export function hasHandler(program: Uint16Array, vector: number): boolean {
  const handler = jumpTarget(program, 2 * vector);
  if (handler === undefined) return program[2 * vector] !== BLANK;
  return handler !== 0 && jumpTarget(program, handler) !== 0;
}
