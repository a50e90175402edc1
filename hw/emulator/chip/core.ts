import { avrInstruction, CPU } from "avr8js";
import { decodeProgram } from "./decode.ts";
import { FastPath, SREG } from "./fast_path.ts";

export const FLASH_BYTES = 32_768;
const SRAM_BYTES = 2048;
const IO_START = 0x20, IO_END = 0x100;
const SMCR = 0x53;
const SLEEP_ENABLE = 0x01, GLOBAL_INTERRUPTS = 0x80;
const SLEEP_OPCODE = 0x9588;
/** Entering an interrupt takes this long, and waking up as long again. */
const RESPONSE_CYCLES = 4;
/** Keeps the count of cycles in the fast path a small integer. */
const LONGEST_RUN = 2 ** 20;

/** The values of SMCR's mode bits. Every higher one stops all clocks that are modelled. */
export const IDLE = 0, ADC_NOISE_REDUCTION = 1;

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

  cancel(): void {
    this.due = Infinity;
  }
}

/**
 * The ATmega328P's processor. avr8js carries out the instructions; time, interrupts and sleep are
 * kept here, because avr8js has no sleep, enters an interrupt two cycles early, and does not hold
 * one back for the instruction after SEI or RETI.
 */
export class Core {
  readonly cpu: CPU;
  readonly data: Uint8Array;
  /** Undefined while awake. */
  sleepMode: number | undefined;
  readonly #fastPath: FastPath;
  #alarms: Alarm[] = [];
  #onEnter: (() => void)[] = [];
  #onSleepChange: (() => void)[] = [];
  /** No alarm is due before this cycle. */
  #nextDue = Infinity;
  #ringingAt: number | undefined;
  /** A bit for each vector that asks to be served. */
  #requests = 0;
  /** The I flag as it was before the last instruction. */
  #wasEnabled = 0;
  #stopAt = 0;

  constructor(flash: Uint8Array<ArrayBuffer>) {
    this.cpu = new CPU(new Uint16Array(flash.buffer), SRAM_BYTES);
    this.data = this.cpu.data;
    this.#fastPath = new FastPath(this.cpu, decodeProgram(this.cpu.progMem));
  }

  /** The current cycle. An alarm sees the cycle that it was due at, even inside an instruction. */
  get now(): number {
    return this.#ringingAt ?? this.cpu.cycles;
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
  }

  onEnter(vector: number, entered: () => void): void {
    this.#onEnter[vector] = entered;
  }

  /** Hears of each start and end of a sleep that is deeper than idle. */
  onSleepChange(changed: () => void): void {
    this.#onSleepChange.push(changed);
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
    this.#onSleepChange = [];
    this.#requests = 0;
    this.sleepMode = undefined;
  }

  /** Runs to a cycle count, or until `pause` is called. */
  runUntil(cycle: number): void {
    const { cpu, data } = this;
    this.#stopAt = cycle;
    while (cpu.cycles < this.#stopAt) {
      if (this.sleepMode !== undefined) this.#doze();
      else if (this.#requests !== 0 && (this.#wasEnabled & data[SREG]) !== 0) this.#enter();
      else this.#execute();
      if (cpu.cycles >= this.#nextDue) this.#ringAlarms();
    }
  }

  pause(): void {
    this.#stopAt = 0;
  }

  /** Runs at least one instruction, and stops where an alarm or an interrupt could be due. */
  #execute(): void {
    const { cpu, data } = this;
    const free = data[SREG] & GLOBAL_INTERRUPTS && this.#requests !== 0
      ? 1
      : Math.max(1, Math.min(this.#nextDue - cpu.cycles, this.#stopAt - cpu.cycles, LONGEST_RUN));
    const used = this.#fastPath.run(Math.ceil(free) | 0, this.#requests === 0);
    cpu.cycles += used;
    this.#wasEnabled = data[SREG] & GLOBAL_INTERRUPTS;
    if (used >= free) return;
    const opcode = cpu.progMem[cpu.pc];
    avrInstruction(cpu);
    if (opcode === SLEEP_OPCODE && data[SMCR] & SLEEP_ENABLE) this.#sleep(data[SMCR] >> 1 & 7);
  }

  /** Nothing can happen before the next alarm, so the cycles up to it are skipped. */
  #doze(): void {
    const { cpu } = this;
    if (this.#requests === 0) {
      cpu.cycles = Math.max(cpu.cycles, Math.min(this.#nextDue, this.#stopAt));
    } else {
      this.#sleep(undefined);
      cpu.cycles += RESPONSE_CYCLES;
    }
  }

  #sleep(mode: number | undefined): void {
    const hadClock = this.ioClock;
    this.sleepMode = mode;
    if (this.ioClock !== hadClock) this.#onSleepChange.forEach((changed) => changed());
  }

  /** The lowest vector goes first. */
  #enter(): void {
    const { cpu, data } = this;
    const vector = 31 - Math.clz32(this.#requests & -this.#requests);
    data[cpu.SP] = cpu.pc;
    data[cpu.SP - 1] = cpu.pc >> 8;
    cpu.SP -= 2;
    data[SREG] &= ~GLOBAL_INTERRUPTS;
    this.#onEnter[vector]?.();
    cpu.pc = 2 * vector;
    cpu.cycles += RESPONSE_CYCLES;
  }

  #ringAlarms(): void {
    for (;;) {
      const alarms = this.#alarms;
      let first: Alarm | undefined, due = Infinity;
      for (let n = 0; n < alarms.length; n++) {
        if (alarms[n].due < due) ({ due } = first = alarms[n]);
      }
      this.#nextDue = due;
      if (!first || first.due > this.cpu.cycles) return;
      this.#ringingAt = first.due;
      first.cancel();
      try {
        first.ring();
      } finally {
        this.#ringingAt = undefined;
      }
    }
  }
}
