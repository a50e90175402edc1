import type { Core } from "./core.ts";
import { Interrupt } from "./interrupt.ts";
import type { Pins } from "./pins.ts";

const SPCR = 0x4c, SPSR = 0x4d, SPDR = 0x4e;
const SPIE = 0x80, SPE = 0x40, DORD = 0x20, MSTR = 0x10, CPOL = 0x08, CPHA = 0x04;
const SPIF = 0x80, WCOL = 0x40, SPI2X = 0x01;
const VECTOR = 17;
export const MOSI = 11, MISO = 12, SCK = 13;
const DIVIDERS = [4, 16, 64, 128];
const EDGES_A_BYTE = 16;

/** The mode and bit order in SPCR, or undefined while the SPI is off. */
export function spiSettings({ data }: Core): { mode: number; lsbFirst: boolean } | undefined {
  if (data[SPCR] & SPE) return { mode: data[SPCR] >> 2 & 3, lsbFirst: (data[SPCR] & DORD) !== 0 };
}

/** The SPI master. Its clock and data show on the pins, edge by edge. */
export function addSpi(core: Core, pins: Pins): void {
  const { data } = core;
  const done = new Interrupt(core, VECTOR, [SPSR, SPIF], [SPCR, SPIE]);
  const has = (bits: number) => (data[SPCR] & bits) === bits;
  const halfPeriod = () => DIVIDERS[data[SPCR] & 3] / (data[SPSR] & SPI2X ? 4 : 2);
  const place = (bit: number) => has(DORD) ? bit : 7 - bit;
  let sending = 0, receiving = 0, edges = 0, flagsSeen = 0;
  const present = (bit: number) => pins.drive(MOSI, (sending >> place(bit) & 1) === 1);

  const clock = core.alarm(() => {
    const leading = edges % 2 === 0, bit = edges++ >> 1;
    const samples = leading !== has(CPHA);
    if (samples && pins.level(MISO)) receiving |= 1 << place(bit);
    pins.drive(SCK, leading !== has(CPOL));
    if (edges < EDGES_A_BYTE) {
      if (!samples) present(edges >> 1);
      clock.afterClocks(halfPeriod());
    } else {
      data[SPDR] = receiving;
      done.set(true);
    }
  });

  // Reading SPSR with a flag set, and then using SPDR, clears that flag.
  const clearSeenFlags = () => {
    data[SPSR] &= ~flagsSeen;
    flagsSeen = 0;
    done.update();
  };
  core.onRead(SPSR, () => {
    flagsSeen = data[SPSR] & (SPIF | WCOL);
    return data[SPSR];
  });
  core.onRead(SPDR, () => {
    clearSeenFlags();
    return data[SPDR];
  });
  core.onWrite(SPDR, (value) => {
    clearSeenFlags();
    if (clock.due < Infinity) data[SPSR] |= WCOL;
    else if (has(SPE | MSTR)) {
      sending = value;
      receiving = edges = 0;
      if (!has(CPHA)) present(0);
      clock.afterClocks(halfPeriod());
    }
  });
  core.onWrite(SPSR, (value) => data[SPSR] = data[SPSR] & ~SPI2X | value & SPI2X);
  core.onWrite(SPCR, (value) => {
    const wasMaster = has(SPE | MSTR);
    data[SPCR] = value;
    done.update();
    if (has(SPE) && !has(MSTR)) {
      core.warn("SPCR: the SPI slave is not modelled, so it gets no bytes");
    }
    if (has(SPE | MSTR)) {
      if (clock.due === Infinity) pins.drive(SCK, has(CPOL));
    } else if (wasMaster) {
      clock.cancel();
      pins.drive(SCK, undefined);
      pins.drive(MOSI, undefined);
    }
  });
}
