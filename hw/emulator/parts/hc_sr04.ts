import { checkIs, checkOptions } from "../../../base/checks.ts";
import { UsageError } from "../../../base/errors.ts";
import { quoted } from "../../../base/text.ts";
import type { Firmware } from "../harness/firmware.ts";
import type { PinName } from "../harness/pin.ts";

/** The datasheet asks for 10 µs. Arduino's `delayMicroseconds(10)` alone falls a little short. */
const SHORTEST_TRIGGER = 9e-6;
/** Eight cycles at 40 kHz go out before the echo pin rises. */
const BURST_SECONDS = 8 / 40_000;
const SECONDS_A_CENTIMETRE = 58e-6, NO_ECHO_SECONDS = 0.038;
const NEAREST = 2, FURTHEST = 400;

/** Where an HC-SR04 is connected, and what it faces. */
export interface HcSr04Options {
  /** The pin on which the firmware starts a measurement. */
  readonly trigger: PinName;
  /** The pin on which it gets the answer. */
  readonly echo: PinName;
  /** The distance at the start; 100 by default. */
  readonly centimetres?: number;
}

/** An ultrasonic distance sensor. Its echo lasts 58 µs a centimetre. */
export class HcSr04 {
  /** Tells it from other parts. */
  readonly kind = "hc-sr04";
  /** How many triggers it has answered. One that is too short or comes too soon is ignored. */
  measurements = 0;
  #centimetres = 0;

  /** Scripts call `hcSr04`. */
  constructor(uno: Firmware, options: HcSr04Options) {
    checkOptions("an HC-SR04", options, ["trigger", "echo", "centimetres"]);
    const trigger = uno.pin(options.trigger), echo = uno.pin(options.echo);
    this.centimetres = options.centimetres ?? 100;
    let roseAt = Infinity, busyUntil = -Infinity;
    echo.set(false);
    trigger.watch((time, high) => {
      if (time <= busyUntil) return;
      const length = time - roseAt;
      roseAt = high ? time : Infinity;
      if (high || !(length >= SHORTEST_TRIGGER)) return;
      const echoSeconds = this.#echoSeconds;
      // Where both are one pin, the echo's own end must not count as a trigger.
      busyUntil = time + BURST_SECONDS + echoSeconds + 1e-6;
      this.measurements++;
      echo.play([[false, BURST_SECONDS], [true, echoSeconds], [false, 0]]);
    });
    uno.connect(`pins ${trigger.number} and ${echo.number}`, this);
  }

  /** The distance to what it faces. Outside 2 to 400 it hears nothing, and the echo lasts 38 ms. */
  get centimetres(): number {
    return this.#centimetres;
  }

  set centimetres(distance: number) {
    if (typeof distance !== "number" || !(distance >= 0)) {
      throw new UsageError(`Cannot use ${quoted(distance)} as a distance: give centimetres`);
    }
    this.#centimetres = distance;
  }

  get #echoSeconds(): number {
    const distance = this.#centimetres, heard = distance >= NEAREST && distance <= FURTHEST;
    return heard ? distance * SECONDS_A_CENTIMETRE : NO_ECHO_SECONDS;
  }
}

/** Connects an HC-SR04 to a firmware's pins. */
export function hcSr04(uno: Firmware, options: HcSr04Options): HcSr04 {
  checkIs("a running firmware", uno, "wire", "await bench.firmware(file)");
  return new HcSr04(uno, options);
}
