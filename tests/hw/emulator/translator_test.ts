// The reference is the same chip with no translator: the fast path and avr8js.
import { Buffer } from "node:buffer";
import { expect } from "gridbench";
import { Rng } from "../../../core/generators/rng.ts";
import { FastPath } from "../../../hw/emulator/chip/fast_path.ts";
import { isInstruction } from "../../../hw/emulator/chip/opcodes.ts";
import { instructionAt } from "../../../hw/emulator/chip/translator/instructions.ts";
import { Translator } from "../../../hw/emulator/chip/translator/translator.ts";
import { loadProgram } from "../../../hw/emulator/firmware_file.ts";
import { Uno } from "../../../hw/emulator/uno.ts";
import { standardFirmata, standardFirmataHex } from "../../support/standard_firmata.ts";
import { testWith } from "../../support/tools.ts";

const SEEDS = 15, WORDS = 16_384, SREG = 0x5f, SPL = 0x5d, SPH = 0x5e, GPIOR0 = 0x3e;
const RETI = 0x9518, SEI = 0x9478, WDR = 0x95a8, JMP = 0x940c, CALL = 0x940e;
/** Values at which flags change. */
const EDGES = [0, 1, 0x0f, 0x10, 0x7f, 0x80, 0xff];
/** PINB, DDRB, PORTB, TIFR0, TIFR2, TCNT0, SREG, ADCL, TCNT1L, TCNT1H, TCNT2, UCSR0A and UDR0. */
const REGISTERS = [0x23, 0x24, 0x25, 0x35, 0x37, 0x46, SREG, 0x78, 0x84, 0x85, 0xb2, 0xc0, 0xc6];
REGISTERS.push(GPIOR0);

/** Also counts the cycles that the fast path interprets meanwhile. */
function withHotCycles(cycles, work) {
  const before = Translator.hotCycles, { run } = FastPath.prototype;
  let interpreted = 0;
  Translator.hotCycles = cycles;
  FastPath.prototype.run = function (cycles, mayEnable) {
    const used = run.call(this, cycles, mayEnable);
    interpreted += used;
    return used;
  };
  try {
    return { states: work(), interpreted };
  } finally {
    Translator.hotCycles = before;
    FastPath.prototype.run = run;
  }
}

/** A board that notes all that can be seen of it, each with its cycle. */
function observed(flash) {
  const uno = new Uno(flash.slice()), { core } = uno, seen = [];
  for (const pin of [5, 6, 8, 9, 13]) uno.watch(pin, (_, high) => seen.push([core.now, pin, high]));
  uno.onTransmit = (byte) => seen.push([core.now, byte]);
  core.onFault = (fault) => seen.push([core.now, fault]);
  core.onRestart = () => seen.push([core.now, "restart"]);
  core.warn = () => {};
  // No real register does this yet: a read sets an alarm, which must find the program just there.
  const echo = core.alarm(() => seen.push([core.now, "echo", core.cpu.pc]));
  core.onRead(GPIOR0, () => (echo.after(2), core.now & 0xff));
  const state = () => ({
    cycles: core.cpu.cycles,
    pc: core.cpu.pc,
    lowest: core.stack.lowest,
    data: Buffer.from(core.data).toString("hex"),
    seen: seen.splice(0),
  });
  return { uno, core, state };
}

/** Runs both kinds of chip in step. `disturb` gets each with the same chance, before each run. */
function expectSameRuns(flash, runs, longest, disturb, seed) {
  const both = [Infinity, 0].map((hotCycles) =>
    withHotCycles(hotCycles, () => {
      const rng = new Rng(seed), { uno, core, state } = observed(flash);
      return Array.from({ length: runs }, () => {
        disturb(uno, rng);
        core.runUntil(core.now + rng.int(1, longest), rng.chance(0.5));
        return state();
      });
    })
  );
  // Were the translator idle, the two would agree for no good reason.
  expect(both[1].interpreted).toBeLessThan(0.9 * both[0].interpreted);
  const [plain, translated] = both.map(({ states }) => states);
  const first = plain.findIndex((one, run) =>
    JSON.stringify(one) !== JSON.stringify(translated[run])
  );
  expect({ seed, ...translated[first] }).toEqual({ seed, ...plain[first] });
  return plain;
}

/** One or two words. Jumps stay inside the program, mostly. */
function randomInstruction(rng, length) {
  const register = rng.int(0, 31) << 4, stores = rng.chance(0.3) ? 0x200 : 0;
  const io = rng.pick(REGISTERS.filter((address) => address < 0x60)) - 0x20;
  const inSram = rng.pick([0x100, 0x8ff, 0x900, rng.int(0x100, 0x8ff), rng.int(0, 31)]);
  const rare = rng.weighted({ any: 60, memory: 14, io: 6, stack: 6, jump: 6, other: 8 });
  if (rare === "memory") {
    if (rng.chance(0.5)) return [0x9000 | stores | register | rng.pick([1, 2, 9, 10, 12, 13, 14])];
    return [0x9000 | stores | register, rng.chance(0.5) ? inSram : rng.pick(REGISTERS)];
  }
  if (rare === "io") {
    if (rng.chance(0.3) && io < 32) return [0x9800 | rng.int(0, 3) << 8 | io << 3 | rng.int(0, 7)];
    return [0xb000 | stores << 2 | io << 5 & 0x600 | register | io & 15];
  }
  if (rare === "stack") return [rng.pick([0x920f, 0x920f, 0x900f]) | register];
  if (rare === "jump") {
    const far = rng.int(60, length), near = rng.int(-20, 30) & 0xfff;
    const bare = [[0x9508], [RETI], [0x9409], [0x9509]];
    return rng.pick([[JMP, far], [CALL, far], [0xc000 | near], [0xd000 | near], rng.pick(bare)]);
  }
  if (rare === "other") {
    // Those on one register, on one flag or on a pair; the signed products; LPM.
    const forms = [
      0x9400 | register | rng.pick([0, 1, 2, 3, 5, 6, 7, 10]),
      0x9408 | register & 0xf0,
    ];
    const program = rng.pick([0x95c8, 0x9004 | register, 0x9005 | register]);
    return [
      rng.pick([...forms, ...forms, rng.int(0x9600, 0x97ff), rng.int(0x100, 0x3ff), program, SEI]),
    ];
  }
  for (;;) {
    const word = rng.int(0, 0xffff), kind = word >> 12;
    if (isInstruction(word) && (kind < 9 || kind > 0xd || word >> 10 === 0x27)) return [word];
  }
}

/** Several pages of instructions. Each vector leads to a few of them, and returns. */
function randomProgram(rng, length) {
  const words = Array.from({ length: 26 }, () => [JMP, rng.chance(0.9) ? 52 : 60]).flat();
  words.push(0x0f01, 0x9503, 0x920f, 0x900f, RETI);
  while (words.length < length) words.push(...randomInstruction(rng, length));
  const flash = new Uint16Array(WORDS).fill(0xffff);
  flash.set(words);
  return new Uint8Array(flash.buffer);
}

/** Starts timers, interrupts and the USART, and sends the program somewhere with new values. */
function scramble({ core, core: { cpu, data }, usart }, rng, length) {
  if (core.now === 0) {
    const setUp = [
      [[0x24, 0x2a], 0xff], // DDRB, DDRD
      [[0x44, 0x80], 0x43], // TCCR0A, TCCR1A
      [[0x45, 0x81, 0xb1], rng.int(1, 2)], // the three clocks
      [[0x47, 0x88], rng.int(0, 255)], // OCR0A, OCR1AL
      [[0x6e], rng.int(0, 7)], // TIMSK0
      [[0xc1], rng.pick([0x18, 0x98])], // UCSR0B
    ];
    for (const [addresses, value] of setUp) addresses.forEach((at) => cpu.writeData(at, value));
    core.prescaler = rng.pick([1, 1, 1, 4]);
  }
  usart.receive({ byte: rng.int(0, 255) });
  core.fault = core.sleepMode = undefined;
  cpu.pc = rng.int(57, length);
  for (let r = 0; r < 32; r++) data[r] = rng.chance(0.5) ? rng.pick(EDGES) : rng.uint32();
  for (const high of [27, 29, 31]) data[high] = rng.int(1, 8);
  data[SREG] = rng.uint32();
  // The stack sinks as the runs go by, until it overflows. It holds addresses to return to.
  const top = Math.max(0x104, 0x8f0 - (core.now >> 4));
  [data[SPL], data[SPH]] = [top, top >> 8];
  for (let at = top + 1; at < top + 12; at += 2) [data[at], data[at + 1]] = [1, rng.uint32()];
}

Deno.test("random programs give the same edges, bytes, crashes and memory when translated", () => {
  const events = [];
  for (let seed = 0; seed < SEEDS; seed++) {
    const length = 700, flash = randomProgram(new Rng(seed, 1), length);
    const runs = expectSameRuns(flash, 300, 300, (uno, rng) => scramble(uno, rng, length), seed);
    events.push(...runs.flatMap(({ seen }) => seen.map(([, what]) => what.cause ?? typeof what)));
  }
  const kinds = ["number", "string", "stack overflow", "blank flash"];
  expect([...new Set(events)]).toEqual(expect.arrayContaining(kinds));
});

Deno.test("short runs of arithmetic on edge values leave the same flags when translated", () => {
  const rng = new Rng(1), blocks = 600;
  const onFewRegisters = () =>
    rng.pick([
      () => rng.pick([1, 2, 3, 5, 6, 7, 8, 9, 10, 0x27]) << 10 | rng.int(0, 0x3ff) & 0x311,
      () => rng.int(3, 7) << 12 | rng.pick([0, 1, 0xf0, 0x700, 0x800, 0xf0f]) & 0xf1f,
      () => 0x9500 | rng.pick([0, 1, 2, 3, 5, 6, 7, 10]),
      () =>
        rng.pick([0x9600, 0x9601, 0x96cf, 0x9700, 0x9701, 0x97cf, 0x201, 0x301, 0xf903, 0xfb07]),
    ])();
  // Three instructions, and then their flags are pushed. WDR is not translated, so it ends a block.
  const block = () => [WDR, ...Array.from({ length: 3 }, onFewRegisters), 0xb62f, 0x922f];
  const words = new Uint16Array(WORDS);
  words.set(Array.from({ length: blocks + 9 }, block).flat());
  expectSameRuns(new Uint8Array(words.buffer), 5000, 30, ({ core }, rng) => {
    core.cpu.pc = 6 * rng.int(0, blocks) + 1;
    core.cpu.SP = 0x8ff;
    for (let r = 0; r < 32; r++) core.data[r] = rng.chance(0.8) ? rng.pick(EDGES) : rng.uint32();
    core.data[SREG] = rng.uint32();
  }, 1);
});

Deno.test("only the chip's own instructions are translated, and never the first word", () => {
  const program = new Uint16Array(4), wrong = [];
  for (let word = 0; word < 0x10000; word++) {
    program.fill(word);
    if (instructionAt(program, 0) || !isInstruction(word) && instructionAt(program, 1)) {
      wrong.push(word);
    }
  }
  expect(wrong).toEqual([]);
});

/** Asks a Firmata for its version, for analog reports, and for PWM on pin 9. */
function talkFirmata(flash) {
  const request = [0xf9, 0xc0, 1, 0xf4, 9, 3, 0xe9, 40, 0];
  const runs = expectSameRuns(flash, 300, 400_000, ({ usart, core }) => {
    const sent = core.sent ??= [];
    if (core.now > 50e6) usart.receive({ byte: request[sent.push(0) - 1] ?? 0xf9 });
  }, 1);
  expect(runs.flatMap(({ seen }) => seen).filter(([, pin]) => pin === 9).length).toBeGreaterThan(
    99,
  );
}

Deno.test("our firmware runs the same when translated", async () =>
  talkFirmata((await loadProgram()).flash));

testWith(
  standardFirmata,
  "StandardFirmata runs the same when translated",
  async () => talkFirmata((await loadProgram(await standardFirmataHex())).flash),
);
