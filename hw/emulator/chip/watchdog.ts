import { CPU_HZ } from "../../uno_clock.ts";
import type { Core } from "./core.ts";
import { Interrupt } from "./interrupt.ts";

const WDTCSR = 0x60;
const WDIF = 0x80, WDIE = 0x40, WDP3 = 0x20, WDCE = 0x10, WDE = 0x08, WDP = 0x07;
const VECTOR = 6;
/** The shortest time-out: 2,048 cycles of the 128 kHz oscillator. */
const BASE_CYCLES = 2048 * CPU_HZ / 128_000;
/** A change counts for this many cycles after the two-cycle store that unlocked it. */
const WINDOW_CYCLES = 4;

/** The watchdog timer, in its interrupt, reset, and interrupt-then-reset modes. */
export function addWatchdog(core: Core, resetChip: () => void): void {
  const { data } = core;
  const expired = new Interrupt(core, VECTOR, [WDTCSR, WDIF], [WDTCSR, WDIE]);
  const running = () => (data[WDTCSR] & (WDE | WDIE)) !== 0;
  let fedAt = 0;

  const schedule = () => {
    const cycles = BASE_CYCLES * 2 ** ((data[WDTCSR] & WDP3) >> 2 | data[WDTCSR] & WDP);
    if (running()) timeout.at(Math.max(core.now, fedAt + cycles));
    else timeout.cancel();
  };
  const feed = core.cpu.onWatchdogReset = () => {
    fedAt = core.now;
    schedule();
  };
  const timeout = core.alarm(() => {
    if (data[WDTCSR] & WDE && (!expired.enabled || expired.raised)) return resetChip();
    expired.set(true);
    feed();
  });
  const window = core.alarm(() => data[WDTCSR] &= ~WDCE);

  core.onEnter(VECTOR, () => {
    if (data[WDTCSR] & WDE) data[WDTCSR] &= ~WDIE;
    expired.set(false);
  });
  core.onWrite(WDTCSR, (value) => {
    if (!running()) fedAt = core.now;
    // Clearing WDE, or changing the time-out, takes the timed sequence.
    const kept = WDIF | (data[WDTCSR] & WDCE ? 0 : WDE | WDP3 | WDP);
    data[WDTCSR] = data[WDTCSR] & kept | value & ~kept & ~WDCE | value & WDE;
    if (value & WDCE && value & WDE) {
      data[WDTCSR] |= WDCE;
      window.afterClocks(2 + WINDOW_CYCLES);
    }
    expired.acknowledge(value);
    expired.update();
    schedule();
  });
}
