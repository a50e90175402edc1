import { CPU_HZ } from "../../uno_clock.ts";
import type { Core } from "./core.ts";

export const EEPROM_BYTES = 1024;
const EECR = 0x3f, EEDR = 0x40, EEARL = 0x41, EEARH = 0x42;
const EERE = 0x01, EEPE = 0x02, EEMPE = 0x04, EERIE = 0x08, EEPM = 0x30;
const ERASE_ONLY = 0x10, WRITE_ONLY = 0x20;
const VECTOR = 22;
const ERASE_AND_WRITE_SECONDS = 3.4e-3, HALF_SECONDS = 1.8e-3;
/** EEPE counts for this many cycles after the instruction that set EEMPE. */
const WINDOW_CYCLES = 4;
const READ_HALT_CYCLES = 4, WRITE_HALT_CYCLES = 2;

/** The EEPROM's registers, over `memory`, which outlives a reset. */
export function addEeprom(core: Core, memory: Uint8Array): void {
  const { data, cpu } = core;
  const address = () => (data[EEARH] << 8 | data[EEARL]) % EEPROM_BYTES;
  const askIfReady = () => core.request(VECTOR, (data[EECR] & (EERIE | EEPE)) === EERIE);
  const window = core.alarm(() => data[EECR] &= ~EEMPE);
  const programming = core.alarm(() => {
    data[EECR] &= ~EEPE;
    askIfReady();
  });

  const program = () => {
    const mode = data[EECR] & EEPM;
    const erased = mode === WRITE_ONLY ? memory[address()] : 0xff;
    memory[address()] = mode === ERASE_ONLY ? erased : erased & data[EEDR];
    data[EECR] |= EEPE;
    programming.after(Math.round(CPU_HZ * (mode ? HALF_SECONDS : ERASE_AND_WRITE_SECONDS)));
    cpu.cycles += WRITE_HALT_CYCLES;
  };

  core.onWrite(EECR, (value) => {
    const before = data[EECR], busy = (before & EEPE) !== 0;
    const writable = EERIE | EEMPE | (busy ? 0 : EEPM);
    data[EECR] = before & ~writable | value & writable;
    if (value & ~before & EEMPE) window.afterClocks(1 + WINDOW_CYCLES);
    if (!busy && value & EEPE && before & EEMPE) program();
    else if (!busy && value & EERE) {
      data[EEDR] = memory[address()];
      cpu.cycles += READ_HALT_CYCLES;
    }
    askIfReady();
  });
}
