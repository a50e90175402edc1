// The ATmega328P's timers. Firmata's capability reply says nothing of which pins share one.
import { UsageError } from "../../base/errors.ts";
import type { FirmataDevice } from "../firmata/device.ts";
import { PinMode } from "../firmata/protocol.ts";
import { CPU_HZ } from "../uno_clock.ts";

const TIMER_OF_PIN: Record<number, number> = { 3: 2, 5: 0, 6: 0, 9: 1, 10: 1, 11: 2 };
/** In the order of their clock-select bits, from 1. */
const PRESCALERS = [[], [1, 8, 64, 256, 1024], [1, 8, 32, 64, 128, 256, 1024]];
/** Timer 0 keeps the firmware's time, so it stays as it is. */
const TIMER_0_HZ = CPU_HZ / 64 / 256;
const FEWEST_LEVELS = 32;
const TOLERANCE = 0.02;

/** A timer that counts up to `top` and down again. */
export interface TimerSetting {
  readonly clockSelect: number;
  readonly top: number;
  readonly frequency: number;
}

/** Channels can share a timer if their `use` is the same. */
export interface TimerUse {
  /** 0, 1 or 2, as the ATmega328P's datasheet numbers them. */
  readonly timer: number;
  /** How it must be set, in words. */
  readonly use: string;
}

/** Servos and steppers both let timer 1 run free. */
export const PULSE_TIMER: TimerUse = { timer: 1, use: "pulses" };

/** Tells the chip by its PWM pins, which an Uno, a Nano and a Pro Mini have in common. */
export function hasKnownTimers({ pins }: FirmataDevice): boolean {
  const pwmPins = [...pins.keys()].filter((pin) => pins[pin].has(PinMode.pwm));
  return pwmPins.join() === Object.keys(TIMER_OF_PIN).join();
}

/** Undefined for a pin with no timer. */
export function pwmTimerUse(pin: number, setting?: TimerSetting): TimerUse | undefined {
  const timer = TIMER_OF_PIN[pin];
  if (timer === undefined) return undefined;
  const frequency = setting?.frequency ?? (timer === 0 ? TIMER_0_HZ : CPU_HZ / 64 / 510);
  return { timer, use: `PWM at ${frequency} Hz to ${setting?.top ?? 255}` };
}

/** What a pin's timer can do near a frequency, the best first. */
function candidates(pin: number, hertz: number): TimerSetting[] {
  const timer = TIMER_OF_PIN[pin];
  if (timer === 0) return [{ clockSelect: 3, top: 255, frequency: TIMER_0_HZ }];
  const each = (topFor: (prescaler: number) => number) =>
    PRESCALERS[timer].map((prescaler, index) => {
      const top = topFor(prescaler);
      return { clockSelect: index + 1, top, frequency: CPU_HZ / (2 * prescaler * top) };
    });
  const fitted = (most: number) =>
    each((prescaler) =>
      Math.min(most, Math.max(FEWEST_LEVELS, Math.round(CPU_HZ / (2 * prescaler * hertz))))
    );
  // A setting that falls short of its range only wins where no other reaches the frequency.
  const byFit = (settings: TimerSetting[]) =>
    settings.sort((a, b) => +(miss(a, hertz) > 1e-3) - +(miss(b, hertz) > 1e-3));
  if (timer === 1) return byFit(fitted(65_535));
  // Any other top is held in pin 11's own compare register.
  return [...each(() => 255), ...pin === 3 ? byFit(fitted(255)) : []];
}

function miss({ frequency }: TimerSetting, hertz: number): number {
  return Math.abs(frequency / hertz - 1);
}

/** Undefined for a pin with no timer. */
export function timerSetting(pin: number, hertz: number): TimerSetting | undefined {
  if (TIMER_OF_PIN[pin] === undefined) return undefined;
  const settings = candidates(pin, hertz);
  const setting = settings.find((one) => miss(one, hertz) <= TOLERANCE);
  if (setting) return setting;
  const [nearest] = settings.sort((a, b) => miss(a, hertz) - miss(b, hertz));
  throw new UsageError(
    `Cannot use ${hertz} Hz on pin ${pin}: the nearest that its timer gives is ` +
      `${+nearest.frequency.toPrecision(5)} Hz\n` +
      "Pins 9 and 10 take any frequency from 0.12 Hz to 200 kHz, and pin 3 from 31 Hz.",
  );
}
