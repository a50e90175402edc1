// Turns one page of flash into a WebAssembly function. The page is cut into blocks: runs of
// instructions that are entered only at their start.
import { moduleOf } from "../../../wasm/module.ts";
import { SREG, wordsOf } from "../fast_path.ts";
import { instructionAt } from "./instructions.ts";
// deno-fmt-ignore
import {
  a, ALL_FLAGS, CYCLES_LEFT, ENTRIES, FLASH_WORDS, flags, type Instruction, left, LOCALS, PAGE_BITS,
  PAGE_WORDS, pc,
} from "./machine.ts";
// deno-fmt-ignore
import {
  and, atLeastUnsigned, atMost, block, byte, callFromTable, callImport, type Code, give, int, isZero,
  jump, jumpAmong, loop, set, shiftRight, subtract, type Value, when,
} from "../../../wasm/code.ts";

/** Added to the address at which a run ends, to say why. */
export const REFUSED = FLASH_WORDS, TOO_FEW_CYCLES = 2 * FLASH_WORDS, INTERRUPTED = 4 * FLASH_WORDS;
/** The interpreter steps through the rest of a block after an interrupt, so none is long. */
const LONGEST_BLOCK = 16;
/** The most that a jump adds to the cycles that its instruction takes otherwise. */
const JUMP_CYCLES = 3;

interface Block {
  readonly start: number;
  readonly instructions: Instruction[];
}

/** A page's module, and the address of each of its blocks in the order of their numbers. */
export interface Page {
  readonly module: WebAssembly.Module;
  readonly starts: readonly number[];
}

function cutIntoBlocks(program: Uint16Array, first: number): Block[] {
  const found = new Map<number, Instruction | undefined>();
  for (let at = first; at < first + PAGE_WORDS; at++) found.set(at, instructionAt(program, at));
  const starts = new Set([...found.values()].flatMap((one) => one?.targets ?? []));
  const blocks: Block[] = [];
  let open: Block | undefined;
  for (let at = first; at < first + PAGE_WORDS; at += wordsOf(program[at])) {
    const instruction = found.get(at);
    if (!instruction || starts.has(at) || open?.instructions.length === LONGEST_BLOCK) {
      open = undefined;
    }
    if (!instruction) continue;
    if (!open) blocks.push(open = { start: at, instructions: [] });
    open.instructions.push(instruction);
    if (instruction.targets) open = undefined;
  }
  return blocks;
}

/** For each instruction, the flags that may be read after it. */
function liveFlags(instructions: readonly Instruction[]): number[] {
  let live = ALL_FLAGS;
  return instructions.toReversed().map(({ reads = 0, writes = 0 }) => {
    const after = live;
    live = live & ~writes | reads;
    return after;
  }).reverse();
}

/** A block runs only with a cycle to spare, so no alarm or interrupt can fall due inside it. */
function blockCode({ start, instructions }: Block, starts: readonly number[]): Code {
  const spend = (cycles: number) => set(left, subtract(left, cycles));
  const leave = (address: Value) => [set(pc, address), jump("leave")];
  const goOn = (address: Value): Code => {
    if (typeof address !== "number") return [set(pc, and(address, FLASH_WORDS - 1)), jump("find")];
    if (!starts.includes(address)) return leave(address & FLASH_WORDS - 1);
    return address >= start
      ? jump(address === start ? "again" : address)
      : [set(pc, address), jump("find")];
  };
  const live = liveFlags(instructions), body: Code[] = [];
  let at = start, used = 0;
  instructions.forEach(({ code, words = 1, cycles = 1 }, index) => {
    body.push(code({
      live: live[index],
      refuse: [spend(used), leave(at + REFUSED)],
      endAt: (
        address,
        cycles,
      ) => [spend(used + cycles), leave(address % FLASH_WORDS + INTERRUPTED)],
      askPeripheral: (register, cyclesLate) => [
        int.set(CYCLES_LEFT, subtract(left, used)),
        byte.set(SREG, flags),
        set(a, callImport(at << 9 | cyclesLate << 8 | register)),
      ],
      goTo: (address, cycles) => [spend(used + cycles), goOn(address)],
    }));
    at += words;
    used += cycles;
  });
  const check = when(atMost(left, used + JUMP_CYCLES), leave(start + TOO_FEW_CYCLES));
  const code = [check, body, spend(used), goOn(at)];
  // V8 spends time on every loop, at its start and in unrolling it.
  return instructions.at(-1)!.targets?.includes(start) ? loop("again", code) : code;
}

/**
 * Its function takes the address of one of its blocks, and gives the address at which it has left
 * off.
 */
export function translatePage(program: Uint16Array, page: number): Page {
  const blocks = cutIntoBlocks(program, page * PAGE_WORDS);
  const starts = blocks.map(({ start }) => start);
  // Each block's code follows the end of a scope that has its address as a label.
  const find: Code = [
    when(subtract(shiftRight(pc, PAGE_BITS), page), jump("leave")),
    jumpAmong(["leave", ...starts], byte.at(pc, ENTRIES)),
  ];
  const nested = blocks.reduce(
    (inner, one) => [block(one.start, inner), blockCode(one, starts)],
    find,
  );
  const module = compile(
    set(left, int.at(CYCLES_LEFT)),
    set(flags, byte.at(SREG)),
    block("leave", loop("find", nested)),
    int.set(CYCLES_LEFT, left),
    byte.set(SREG, flags),
    give(pc),
  );
  return { module, starts };
}

/** Its function calls page after page, until one stops or an address starts no block. */
export function compileDispatcher(): WebAssembly.Module {
  return compile(
    loop(
      "next",
      when(atLeastUnsigned(pc, FLASH_WORDS), give(pc)),
      when(isZero(byte.at(pc, ENTRIES)), give(pc)),
      set(pc, callFromTable(shiftRight(pc, PAGE_BITS), pc)),
      jump("next"),
    ),
  );
}

/** Its function takes local 0 as its parameter. */
function compile(...body: Code[]): WebAssembly.Module {
  const variables = Array<"i32">(LOCALS - 1).fill("i32");
  const imports = { memory: "memory", pages: "table", read: "function" } as const;
  return moduleOf(imports, { parameters: ["i32"], variables, body });
}
