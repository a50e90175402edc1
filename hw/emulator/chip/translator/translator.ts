// Runs the busy parts of a program as WebAssembly, and the rest on the interpreter.
import { instantiate } from "../../../wasm/module.ts";
import type { CPU } from "avr8js";
import type { FastPath } from "../fast_path.ts";
// deno-fmt-ignore
import {
  CYCLES_LEFT, DISTURBED, ENTRIES, FLASH, FLASH_WORDS, FORBIDDEN_FLAGS, I, PAGE_BITS, READ_HOOKS, STACK_MARK,
} from "./machine.ts";
import { compileDispatcher, INTERRUPTED, REFUSED, TOO_FEW_CYCLES, translatePage } from "./page.ts";

/** The interpreter runs this long between looks at where the program is. */
const SAMPLE_CYCLES = 61;
const PAGES = FLASH_WORDS >> PAGE_BITS;

type Run = (address: number) => number;

/**
 * Reads a register for an instruction that starts so many clocks into a run, and reads it
 * `cyclesLate` after that. It sets `interrupted` if the run must not go on as planned.
 */
export type ReadInRun = (address: number, clocksUsed: number, cyclesLate: number) => number;

let dispatcher: WebAssembly.Module | undefined;

/** Keeps the contract of `FastPath`, so that nothing but the speed tells the two apart. */
export class Translator {
  /**
   * A page is translated once so many of its cycles have been interpreted, which takes about as
   * long as translating it. Tests change this; with Infinity a new core has no translator.
   */
  static hotCycles = 200_000;
  /** Set during a read, it ends the run after that instruction. The next run clears it. */
  interrupted = false;
  readonly #cpu: CPU;
  readonly #interpreter: FastPath;
  readonly #readInRun: ReadInRun;
  /** The view through which LPM last read flash. */
  #flash: Uint8Array;
  readonly #memory = new WebAssembly.Memory({ initial: 1, maximum: 1 });
  readonly #bytes = new Uint8Array(this.#memory.buffer);
  readonly #integers = new Int32Array(this.#memory.buffer);
  readonly #pages = new WebAssembly.Table({ element: "anyfunc", initial: PAGES });
  /** The cycles interpreted in each page; -1 once it is translated. */
  readonly #heat = new Int32Array(PAGES);
  readonly #dispatch: Run;
  #cyclesAllowed = 0;

  /**
   * Moves the processor's data to where WebAssembly reaches it, so nothing may hold that yet.
   * Undefined where the process may not reserve the address space that V8 wants for it.
   */
  static of(cpu: CPU, interpreter: FastPath, readInRun: ReadInRun): Translator | undefined {
    if (Translator.hotCycles === Infinity || !globalThis.WebAssembly) return undefined;
    try {
      return new Translator(cpu, interpreter, readInRun);
    } catch (error) {
      if (error instanceof RangeError) return undefined;
      throw error;
    }
  }

  private constructor(cpu: CPU, interpreter: FastPath, readInRun: ReadInRun) {
    this.#readInRun = readInRun;
    this.#cpu = cpu;
    this.#interpreter = interpreter;
    this.#flash = cpu.progBytes;
    const { buffer } = this.#memory, { length } = cpu.data;
    this.#bytes.set(cpu.data);
    this.#bytes.set(cpu.progBytes, FLASH);
    Object.assign(cpu, {
      data: new Uint8Array(buffer, 0, length),
      data16: new Uint16Array(buffer, 0, length / 2),
      dataView: new DataView(buffer, 0, length),
    });
    this.#dispatch = this.#instantiate(dispatcher ??= compileDispatcher());
  }

  /** To be told of each register that gets a read hook. */
  noteReadHook(address: number): void {
    this.#bytes[READ_HOOKS + address] = 1;
  }

  /** As `FastPath.run`, though it knows more instructions. */
  run(cycles: number, mayEnable = false): number {
    const cpu = this.#cpu, integers = this.#integers;
    this.interrupted = false;
    if (cpu.progBytes !== this.#flash) {
      // For a few cycles LPM can read the signature row, of which there is no copy here.
      const isFlash = cpu.progBytes.buffer === cpu.progMem.buffer;
      if (!isFlash) return this.#interpreter.run(cycles, mayEnable);
      this.#flash = cpu.progBytes;
    }
    integers[STACK_MARK / 4] = this.#interpreter.stackMark;
    integers[FORBIDDEN_FLAGS / 4] = mayEnable ? 0 : I;
    let left = this.#cyclesAllowed = cycles;
    while (left > 0) {
      let stop = cpu.pc & FLASH_WORDS - 1;
      if (this.#bytes[ENTRIES + stop] !== 0) {
        integers[CYCLES_LEFT / 4] = left;
        stop = this.#dispatch(stop);
        left = integers[CYCLES_LEFT / 4];
        cpu.pc = stop & FLASH_WORDS - 1;
        if (stop & (REFUSED | INTERRUPTED)) break;
      }
      const page = (stop & FLASH_WORDS - 1) >> PAGE_BITS, isCold = this.#heat[page] >= 0;
      // Inside a block it takes single steps, so as not to miss the start of the next.
      const wanted = stop & TOO_FEW_CYCLES ? left : isCold ? Math.min(left, SAMPLE_CYCLES) : 1;
      const used = this.#interpreter.run(wanted, mayEnable);
      left -= used;
      if (isCold && (this.#heat[page] += used + 1) > Translator.hotCycles) this.#translate(page);
      if (used < wanted) break;
    }
    return cycles - left;
  }

  /** `request` packs the instruction's address, how late it reads, and the register. */
  readonly #read = (request: number): number => {
    this.#cpu.pc = request >> 9;
    const used = this.#cyclesAllowed - this.#integers[CYCLES_LEFT / 4];
    const value = this.#readInRun(request & 0xff, used, request >> 8 & 1) & 0xff;
    return this.interrupted ? value | DISTURBED : value;
  };

  #translate(page: number): void {
    const { module, starts } = translatePage(this.#cpu.progMem, page);
    this.#pages.set(page, this.#instantiate(module));
    starts.forEach((start, number) => this.#bytes[ENTRIES + start] = number + 1);
    this.#heat[page] = -1;
  }

  #instantiate(module: WebAssembly.Module): Run {
    return instantiate(module, { memory: this.#memory, pages: this.#pages, read: this.#read });
  }
}
