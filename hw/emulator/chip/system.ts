// The registers that govern the chip as a whole: clocks, power, and the rows beside the flash.
import type { Core } from "./core.ts";
import type { Timer } from "./timer.ts";
import { PRR } from "./timer_specs.ts";

const GTCCR = 0x43, SPMCSR = 0x57, CLKPR = 0x61, ASSR = 0xb6;
const Z = 30;
const TSM = 0x80, PSRASY = 0x02, PSRSYNC = 0x01;
const CLKPCE = 0x80, AS2 = 0x20;
const SIGRD = 0x20, BLBSET = 0x08, SPMEN = 0x01;

/** By their bits in PRR: each module's name, and the spans of its registers. */
const MODULES: Record<number, [name: string, ...spans: [from: number, to: number][]]> = {
  0x01: ["the ADC", [0x7a, 0x7a], [0x7c, 0x7c]],
  0x02: ["the USART", [0xc0, 0xc6]],
  0x04: ["SPI", [0x4c, 0x4e]],
  0x08: ["timer 1", [0x80, 0x8b]],
  0x20: ["timer 0", [0x44, 0x48]],
  0x40: ["timer 2", [0xb0, 0xb4]],
  0x80: ["I²C", [0xb8, 0xbd]],
};
/** The ATmega328P's signature is at 0, 2 and 4. The oscillator's calibration at 1 is mid-range. */
const SIGNATURE_ROW = [0x1e, 0x80, 0x95, 0xff, 0x0f];
/** The low fuse, lock bits, extended fuse and high fuse, as Arduino's boards.txt sets an Uno's. */
const FUSES = [0xff, 0xcf, 0xfd, 0xde];

const gates = new WeakSet<object>();

/** CLKPR, which takes a new divider only within four cycles of being unlocked. */
export function addClockPrescaler(core: Core): void {
  const { data } = core;
  const window = core.alarm(() => data[CLKPR] &= ~CLKPCE);
  core.onWrite(CLKPR, (value) => {
    if (value === CLKPCE) {
      if (!(data[CLKPR] & CLKPCE)) window.afterClocks(2 + 4);
      data[CLKPR] |= CLKPCE;
    } else if (data[CLKPR] & CLKPCE && !(value & CLKPCE)) {
      data[CLKPR] = value & 0x0f;
      core.prescaler = 1 << Math.min(8, value & 0x0f);
      core.clockChanged();
    } else core.warn("CLKPR was written without CLKPCE just before, so the chip ignores the write");
  });
}

/** GTCCR, which restarts the timers' prescalers or holds them, and ASSR. */
export function addTimerControl(core: Core, timers: readonly Timer[]): void {
  core.onWrite(GTCCR, (value) => {
    const resets = value | core.data[GTCCR];
    core.data[GTCCR] = value & TSM ? value & (TSM | PSRASY | PSRSYNC) : 0;
    timers.forEach((timer, n) => {
      const bit = n === 2 ? PSRASY : PSRSYNC;
      if (resets & bit) timer.restartPrescaler((core.data[GTCCR] & bit) !== 0);
    });
  });
  core.onWrite(ASSR, (value) => {
    core.data[ASSR] = value & 0x60;
    if (!(value & AS2)) return;
    core.warn("ASSR: a crystal for timer 2 is not modelled, so it counts the system clock");
  });
}

/** PRR. It must come after the modules, whose registers it shuts while they are off. */
export function addPowerReduction(core: Core): void {
  const { data, cpu: { writeHooks } } = core;
  for (const [bit, [name, ...spans]] of Object.entries(MODULES)) {
    for (const [from, to] of spans) {
      for (let address = from; address <= to; address++) {
        // A register without a hook of its own still has the gate from before a reset.
        const write = gates.has(writeHooks[address]) ? undefined : writeHooks[address];
        writeHooks[address] = (value, before, at, mask) => {
          if (!(data[PRR] & +bit)) return write?.(value, before, at, mask);
          if (value === before) return true;
          core.warn(`PRR has turned ${name} off, so the chip ignores a write to its registers`);
          return true;
        };
        gates.add(writeHooks[address]);
      }
    }
  }
  core.onWrite(PRR, (value) => {
    data[PRR] = value;
    core.clockChanged();
  });
}

/** SPMCSR. For three cycles after it asks, LPM reads the signature row or the fuses. */
export function addFlashControl(core: Core, flash: Uint8Array): void {
  const show = (bytes: Uint8Array) => Object.assign(core.cpu, { progBytes: bytes });
  const window = core.alarm(() => {
    core.data[SPMCSR] = 0;
    show(flash);
  });
  show(flash);
  core.onWrite(SPMCSR, (value) => {
    if (!(value & SPMEN)) return;
    const row = value & SIGRD ? SIGNATURE_ROW : value & BLBSET ? FUSES : undefined;
    if (!row) return core.warn("SPMCSR: writing to flash is not modelled, so the flash stays");
    const { data } = core;
    if (core.cpu.dataView.getUint16(Z, true) >= row.length) {
      core.warn("SPMCSR: bytes that the datasheet reserves, such as a serial number, read as 0xff");
    }
    const bytes = new Uint8Array(0x100).fill(0xff);
    bytes.set(row);
    show(bytes);
    data[SPMCSR] = value;
    window.afterClocks(2 + 3);
  });
}
