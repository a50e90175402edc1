import { Buffer } from "node:buffer";
import { avrInstruction, CPU } from "avr8js";
import { expect } from "gridbench";
import { Rng } from "../../../core/generators/rng.ts";
import { decodeProgram } from "../../../hw/emulator/chip/decode.ts";
import { FastPath } from "../../../hw/emulator/chip/fast_path.ts";

const WORDS = 16_384, SREG = 0x5f, C = 0x01, Z = 0x02, V = 0x08, S = 0x10, H = 0x20;
/** Values at which flags change, and the words that make a skip or a load take another path. */
const EDGES = [0, 1, 0x0f, 0x10, 0x7f, 0x80, 0xff];
const FOLLOWERS = [
  0x0000,
  0x0005,
  0x005f,
  0x00c0,
  0x0123,
  0x08ff,
  0x0900,
  0x9000,
  0x9200,
  0x940c,
  0x940e,
];

const fastPath = (cpu) => new FastPath(cpu, decodeProgram(cpu.progMem));

/**
 * Where avr8js departs from the instruction set manual: it takes H from bit 0 and not bit 3, and
 * misses one zero result and NEG's overflow. The next test covers these.
 */
function flagsInDoubt(opcode, flags) {
  const subtractsCarry = [1, 2].includes(opcode >> 10) || opcode >> 12 === 4;
  const adds = [3, 7].includes(opcode >> 10);
  const subtracts = [5, 6].includes(opcode >> 10) || [3, 5].includes(opcode >> 12);
  if (subtractsCarry) return (flags & (Z | C)) === (Z | C) ? H | Z : H;
  if ((opcode & 0xfe0f) === 0x9401) return flags & V ? H | V | S : H; // NEG
  return adds || subtracts || opcode >> 8 === 0x97 ? H : 0;
}

Deno.test("every opcode on the fast path does just what avr8js makes it do", () => {
  const rng = new Rng(1), differing = new Set();
  let compared = 0;
  for (let first = 0; first < 0x10000; first += WORDS / 2) {
    const program = Uint16Array.from(
      { length: WORDS },
      (_, at) => at % 2 ? rng.pick(FOLLOWERS) : first + at / 2,
    );
    const [ours, theirs] = [0, 1].map(() => new CPU(program, 2048));
    const path = fastPath(ours);
    ours.data.forEach((_, at) => ours.data[at] = rng.uint32());
    for (let trial = 0; trial < 4 * WORDS; trial += 2) {
      for (let r = 0; r < 32; r++) ours.data[r] = rng.chance(0.5) ? rng.pick(EDGES) : rng.uint32();
      ours.data[SREG] = rng.uint32();
      // X, Y, Z and the stack pointer, mostly in or next to SRAM.
      for (const high of [27, 29, 31, 0x5e]) {
        if (rng.chance(0.8)) ours.data[high] = rng.uint32() % 10;
      }
      ours.data[0x5d] = rng.pick([...EDGES, 0xfe]);
      theirs.data.set(ours.data);
      const pc = ours.pc = theirs.pc = trial % WORDS, used = path.run(1);
      theirs.cycles = 0;
      if (used > 0) {
        avrInstruction(theirs);
        compared++;
      }
      const doubtful = flagsInDoubt(program[pc], ours.data[SREG]);
      theirs.data[SREG] = theirs.data[SREG] & ~doubtful | ours.data[SREG] & doubtful;
      const same = used === theirs.cycles && ours.pc === (theirs.pc & WORDS - 1) &&
        Buffer.compare(ours.data, theirs.data) === 0;
      if (!same) differing.add(program[pc].toString(16));
    }
  }
  expect([...differing].slice(0, 20)).toEqual([]);
  expect(compared).toBeGreaterThan(4 * 48_000);
});

Deno.test("H is the carry out of bit 3, SBIW keeps it, and 0 − 255 − carry is zero", () => {
  const flagsAfter = (opcode, flags, r16 = 0) => {
    const cpu = new CPU(Uint16Array.of(opcode, 0), 2048);
    cpu.data[SREG] = flags;
    cpu.data[16] = r16;
    fastPath(cpu).run(1);
    return cpu.data[SREG];
  };
  const SBCI_255 = 0x4f0f, SBCI_1 = 0x4001, SBIW_0 = 0x9700, DOUBLE = 0x0f00, NEG = 0x9501;
  expect([0x10, 0x02].map((r16) => flagsAfter(NEG, 0, r16) & H)).toEqual([0, H]);
  expect([0x80, 0x7f].map((r16) => flagsAfter(NEG, 0, r16) & (V | S))).toEqual([V, S]);
  expect([0x08, 0x07].map((r16) => flagsAfter(DOUBLE, 0, r16) & H)).toEqual([H, 0]);
  expect([0x10, 0x12].map((r16) => flagsAfter(SBCI_1, 0, r16) & H)).toEqual([H, 0]);
  expect([SBCI_255, SBCI_1].map((opcode) => flagsAfter(opcode, Z | C) & Z)).toEqual([Z, 0]);
  expect([H, 0].map((flags) => flagsAfter(SBIW_0, flags) & H)).toEqual([H, 0]);
});

Deno.test("a load that a peripheral must hear of is left to avr8js", () => {
  const cpu = new CPU(Uint16Array.of(0xe005, 0x9100, 0x00c6, 0), 2048); // LDI; LDS from UDR0
  cpu.readHooks[0xc6] = () => 0;
  expect([fastPath(cpu).run(100), cpu.pc]).toEqual([1, 1]);
});

Deno.test("interrupts are turned on only where none waits and another instruction follows", () => {
  const ranTo = (cycles, mayEnable) => {
    // LDI r16, 0x80; OUT SREG, r16; LDI r16, 0; NOP
    const cpu = new CPU(Uint16Array.of(0xe800, 0xbf0f, 0xe000, 0), 2048);
    fastPath(cpu).run(cycles, mayEnable);
    return [cpu.pc, cpu.data[SREG]];
  };
  expect([ranTo(3, true), ranTo(2, true), ranTo(3, false)]).toEqual([[3, 0x80], [1, 0], [1, 0]]);
});
