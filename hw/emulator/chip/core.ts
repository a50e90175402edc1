import { avrInstruction, CPU } from "avr8js";
import { decodeProgram } from "./decode.ts";
import { FastPath, Op, SREG } from "./fast_path.ts";
import { BLANK, hasHandler, isInstruction, pushes } from "./opcodes.ts";
import { type MemoryLayout, Stack } from "./stack.ts";
import { type ReadInRun, Translator } from "./translator/translator.ts";

export const FLASH_BYTES = 32_768;
const SRAM_BYTES = 2048;
const IO_START = 0x20, IO_END = 0x100;
const SMCR = 0x53;
const SLEEP_ENABLE = 0x01, GLOBAL_INTERRUPTS = 0x80;
const SLEEP_OPCODE = 0x9588, CBI = 0x98;
const VECTORS = 26;
/** Entering an interrupt takes this long, and waking up as long again. */
const RESPONSE_CYCLES = 4;
/** Keeps the count of cycles in the fast path a small integer. */
const LONGEST_RUN = 2 ** 20;

/** Values of SMCR's mode bits. */
export const IDLE = 0, ADC_NOISE_REDUCTION = 1, POWER_SAVE = 3, EXTENDED_STANDBY = 7;

/** Why the processor has stopped for good. Addresses count bytes of flash. */
export interface Fault {
  readonly cause: "stack overflow" | "invalid opcode" | "blank flash" | "unhandled interrupt";
  readonly address: number;
  /** Of an unhandled interrupt. */
  readonly vector?: number;
}

/** A call that is due at a cycle. One that lasts is outside the chip, and outlives a reset. */
export class Alarm {
  due = Infinity;

  constructor(private readonly core: Core, readonly ring: () => void, readonly lasts: boolean) {}

  at(cycle: number): void {
    this.due = cycle;
    this.core.expect(cycle);
  }

  after(cycles: number): void {
    this.at(this.core.now + cycles);
  }

  /** After so many cycles of the system clock, which CLKPR may have slowed. */
  afterClocks(clocks: number): void {
    this.after(clocks * this.core.prescaler);
  }

  cancel(): void {
    this.due = Infinity;
  }
}

/**
 * The ATmega328P's processor. avr8js carries out the instructions; time, interrupts and sleep are
 * kept here, because avr8js has no sleep, enters an interrupt two cycles early, and does not hold
 * one back for the instruction after SEI or RETI. A cycle is always one of the 16 MHz crystal.
 */
export class Core {
  readonly cpu: CPU;
  readonly data: Uint8Array;
  /** Undefined while awake. */
  sleepMode: number | undefined;
  /** The cycles that one tick of the system clock takes. */
  prescaler = 1;
  cyclesAsleep = 0;
  /** The cycle of the last reset. */
  startedAt = 0;
  readonly stack: Stack;
  /** Set from a crash until a reset. The processor stands still, and time goes on. */
  fault: Fault | undefined;
  onFault: (fault: Fault) => void = () => {};
  /** Called when the program comes to address 0 without a reset. */
  onRestart: () => void = () => {};
  /** Hears what the firmware does that is not modelled, or that the chip would ignore. */
  warn: (warning: string) => void = () => {};
  readonly #fastPath: FastPath;
  readonly #translator: Translator | undefined;
  /** One for each word that cannot simply be run: the first, and those that are no instruction. */
  readonly #traps: Uint8Array;
  /** A bit for each vector that has no handler. */
  #unhandled = 0;
  #justReset = true;
  #alarms: Alarm[] = [];
  #onEnter: (() => void)[] = [];
  #onClockChange: (() => void)[] = [];
  /** No alarm is due before this cycle. */
  #nextDue = Infinity;
  /** The cycle of the alarm that is ringing, or -1. With undefined here, `now` is slow to read. */
  #ringingAt = -1;
  /** A bit for each vector that asks to be served. */
  #requests = 0;
  /** The I flag as it was before the last instruction. */
  #wasEnabled = 0;
  #stopAt = 0;
  /** The time stands here, though the last instruction may have ended a few cycles later. */
  #holdAt = Infinity;

  constructor(flash: Uint8Array<ArrayBuffer>, layout: MemoryLayout = {}) {
    this.cpu = new CPU(new Uint16Array(flash.buffer), SRAM_BYTES);
    const program = this.cpu.progMem, code = decodeProgram(program);
    this.#traps = Uint8Array.from(program, (word, at) => +(at === 0 || !isInstruction(word)));
    code[0] = Op.Other;
    this.#fastPath = new FastPath(this.cpu, code);
    this.#translator = Translator.of(this.cpu, this.#fastPath, this.#readInRun);
    this.data = this.cpu.data;
    this.stack = new Stack(this.cpu, layout, (at) => this.#crash("stack overflow", at));
    for (let vector = 1; vector < VECTORS; vector++) {
      if (!hasHandler(program, vector)) this.#unhandled |= 1 << vector;
    }
  }

  /** The current cycle. An alarm sees the cycle that it was due at, even inside an instruction. */
  get now(): number {
    if (this.#ringingAt >= 0) return this.#ringingAt;
    return this.cpu.cycles < this.#holdAt ? this.cpu.cycles : this.#holdAt;
  }

  /** Nothing happens in the chip before this cycle, unless it is disturbed from outside. */
  get quietUntil(): number {
    const rests = this.fault || this.sleepMode !== undefined && this.#requests === 0;
    return rests ? Math.max(this.now, this.#nextDue) : this.now;
  }

  /** Whether clkIO runs, which drives the timers and the USART. */
  get ioClock(): boolean {
    return (this.sleepMode ?? IDLE) === IDLE;
  }

  alarm(ring: () => void, { lasts = false } = {}): Alarm {
    const alarm = new Alarm(this, ring, lasts);
    this.#alarms.push(alarm);
    return alarm;
  }

  forget(alarm: Alarm): void {
    this.#alarms = this.#alarms.filter((other) => other !== alarm);
  }

  expect(cycle: number): void {
    if (cycle < this.#nextDue) this.#nextDue = cycle;
  }

  /** Takes over the writes to a register. `mask` is the one bit that SBI or CBI names, or 0xff. */
  onWrite(address: number, write: (value: number, mask: number) => void): void {
    this.cpu.writeHooks[address] = (value, _before, _address, mask) => {
      write(value & 0xff, mask);
      return true;
    };
  }

  onRead(address: number, read: () => number): void {
    this.cpu.readHooks[address] = read;
    this.#translator?.noteReadHook(address);
  }

  onEnter(vector: number, entered: () => void): void {
    this.#onEnter[vector] = entered;
  }

  /** Hears when a clock may have stopped, started or changed its rate, as in a deep sleep. */
  onClockChange(changed: () => void): void {
    this.#onClockChange.push(changed);
  }

  clockChanged(): void {
    for (const changed of this.#onClockChange) changed();
  }

  request(vector: number, wanted: boolean): void {
    this.#requests = wanted ? this.#requests | 1 << vector : this.#requests & ~(1 << vector);
  }

  /** Clears the registers and drops the peripherals' hooks. SRAM and the cycle count stay. */
  reset(): void {
    this.data.fill(0, IO_START, IO_END);
    this.cpu.reset();
    this.#alarms = this.#alarms.filter((alarm) => alarm.lasts);
    this.#onEnter = [];
    this.#onClockChange = [];
    this.#requests = 0;
    this.sleepMode = this.fault = undefined;
    this.prescaler = 1;
    this.startedAt = this.now;
    this.#justReset = true;
  }

  /**
   * Runs to a cycle count, or until it is stopped. With `exactly`, what the rest of the last
   * instruction's cycles bring is left for the next run, and `now` is the very cycle asked for.
   */
  runUntil(cycle: number, exactly = false): void {
    const { cpu, data } = this;
    this.#stopAt = cycle;
    this.#holdAt = exactly ? cycle : Infinity;
    this.stack.updateMark();
    if (cpu.cycles >= this.#nextDue) this.#ringAlarms();
    while (cpu.cycles < this.#stopAt) {
      if (this.fault) this.#skip();
      else if (this.sleepMode !== undefined) this.#doze();
      else if (this.#requests !== 0 && (this.#wasEnabled & data[SREG]) !== 0) this.#enter();
      else this.#execute();
      if (cpu.cycles >= this.#nextDue) this.#ringAlarms();
    }
  }

  /** Ends the run in progress at exactly this cycle, if it would have gone further. */
  stopBy(cycle: number): void {
    if (cycle < this.#stopAt) this.#stopAt = this.#holdAt = cycle;
  }

  /** Runs at least one instruction, and stops where an alarm or an interrupt could be due. */
  #execute(): void {
    const { cpu, data, stack, prescaler } = this;
    const left = Math.min(this.#nextDue, this.#stopAt) - cpu.cycles;
    const free = data[SREG] & GLOBAL_INTERRUPTS && this.#requests !== 0
      ? 1
      : Math.max(1, Math.min(left / prescaler, LONGEST_RUN));
    this.#fastPath.stackMark = stack.mark;
    const used = (this.#translator ?? this.#fastPath).run(
      Math.ceil(free) | 0,
      this.#requests === 0,
    );
    cpu.cycles += used * prescaler;
    this.#wasEnabled = data[SREG] & GLOBAL_INTERRUPTS;
    if (used < free && !this.#translator?.interrupted) this.#step();
  }

  /** A read by translated code, which sees the time that it would see in `#step`. */
  readonly #readInRun: ReadInRun = (address, clocksUsed, cyclesLate) => {
    const { cpu } = this, start = cpu.cycles, requests = this.#requests;
    const due = this.#nextDue, stopAt = this.#stopAt;
    cpu.cycles += clocksUsed * this.prescaler + cyclesLate;
    const value = cpu.readHooks[address](address);
    cpu.cycles = start;
    if (this.#requests !== requests || this.#nextDue < due || this.#stopAt < stopAt) {
      this.#translator!.interrupted = true;
    }
    return value;
  };

  /** Runs one instruction of any kind. Every crash is found here, or on entering an interrupt. */
  #step(): void {
    const { cpu, data, stack, prescaler } = this;
    const at = cpu.pc, opcode = cpu.progMem[at], before = cpu.cycles;
    if (this.#traps[at] && !this.#passTrap(at, opcode)) return;
    avrInstruction(cpu);
    // avr8js gives CBI one cycle, and the datasheet two.
    if (opcode >> 8 === CBI) cpu.cycles++;
    // avr8js lets a relative jump leave the flash at its start, where the chip wraps around.
    cpu.pc &= cpu.progMem.length - 1;
    if (prescaler > 1) cpu.cycles = before + (cpu.cycles - before) * prescaler;
    if (cpu.SP < stack.mark && pushes(opcode)) stack.check(at);
    if (opcode === SLEEP_OPCODE && data[SMCR] & SLEEP_ENABLE) this.#sleep(data[SMCR] >> 1 & 7);
  }

  /** Returns whether the word may be run. */
  #passTrap(at: number, opcode: number): boolean {
    if (!isInstruction(opcode)) {
      this.#crash(opcode === BLANK ? "blank flash" : "invalid opcode", at);
      return false;
    }
    if (!this.#justReset) this.onRestart();
    this.#justReset = false;
    return true;
  }

  #crash(cause: Fault["cause"], at: number, vector?: number): void {
    this.onFault(this.fault = { cause, address: 2 * at, vector });
  }

  /** Nothing can happen before the next alarm, so the cycles up to it are skipped, and counted. */
  #skip(): number {
    const cycles = Math.max(0, Math.min(this.#nextDue, this.#stopAt) - this.cpu.cycles);
    this.cpu.cycles += cycles;
    return cycles;
  }

  #doze(): void {
    if (this.#requests === 0) this.cyclesAsleep += this.#skip();
    else {
      this.#sleep(undefined);
      this.cpu.cycles += RESPONSE_CYCLES * this.prescaler;
    }
  }

  #sleep(mode: number | undefined): void {
    const hadClock = this.ioClock;
    this.sleepMode = mode;
    if (this.ioClock !== hadClock) this.clockChanged();
  }

  /** The lowest vector goes first. */
  #enter(): void {
    const { cpu, data } = this;
    const vector = 31 - Math.clz32(this.#requests & -this.#requests);
    if (this.#unhandled >> vector & 1) return this.#crash("unhandled interrupt", cpu.pc, vector);
    data[cpu.SP] = cpu.pc;
    data[cpu.SP - 1] = cpu.pc >> 8;
    cpu.SP -= 2;
    if (cpu.SP < this.stack.mark) this.stack.check(cpu.pc);
    data[SREG] &= ~GLOBAL_INTERRUPTS;
    this.#onEnter[vector]?.();
    cpu.pc = 2 * vector;
    cpu.cycles += RESPONSE_CYCLES * this.prescaler;
  }

  #ringAlarms(): void {
    for (;;) {
      const alarms = this.#alarms;
      let first: Alarm | undefined, due = Infinity;
      for (let n = 0; n < alarms.length; n++) {
        if (alarms[n].due < due) ({ due } = first = alarms[n]);
      }
      this.#nextDue = due;
      if (!first || first.due > this.now) return;
      this.#ringingAt = first.due;
      first.cancel();
      try {
        first.ring();
      } finally {
        this.#ringingAt = -1;
      }
    }
  }
}
