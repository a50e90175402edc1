import { checkFunction } from "../../../base/checks.ts";
import { UsageError } from "../../../base/errors.ts";
import { quoted } from "../../../base/text.ts";
import { type Duration, toSeconds } from "../../../base/units.ts";
import { CPU_HZ } from "../../uno_clock.ts";
import { FIRST_ANALOG_PIN } from "../chip/pins.ts";
import type { RunningChip } from "../running_chip.ts";
import { checkedPin } from "../uno.ts";

/** A pin's number from 0 to 19, or a name from "A0" to "A5". */
export type PinName = number | string;

/** Makes the error for something that a script waited for in vain. */
export type Missing = (what: string, seconds: number) => Error;

export function pinNumber(pin: PinName): number {
  const analog = typeof pin === "string" && /^A([0-5])$/i.exec(pin);
  return analog ? FIRST_ANALOG_PIN + +analog[1] : checkedPin(pin as number, "use");
}

function toLevel(high: unknown): boolean {
  if (typeof high === "boolean" || high === 0 || high === 1) return Boolean(high);
  throw new UsageError(`Cannot use ${quoted(high)} as a level: give true or false`);
}

/** One pin of an emulated Uno, as a wire outside the chip sees it. */
export class FirmwarePin {
  /** From 0 to 19; A0 to A5 are 14 to 19. */
  readonly number: number;
  readonly #chip: RunningChip;
  readonly #missing: Missing;
  #stopDriving = () => {};

  /** Scripts get theirs from `Firmware.pin`. */
  constructor(chip: RunningChip, number: number, missing: Missing) {
    this.#chip = chip;
    this.number = number;
    this.#missing = missing;
  }

  /** True while it is high. An input that nothing holds or pulls up is low. */
  get level(): boolean {
    return this.#chip.uno.level(this.number);
  }

  /** Whether the chip drives it. */
  get isOutput(): boolean {
    return this.#chip.uno.pins.isOutput(this.number);
  }

  /** Holds it high or low from outside. An output of the chip overrules that. */
  set(high: boolean): void {
    const level = toLevel(high);
    this.#stopDriving();
    this.#chip.uno.setInput(this.number, level);
  }

  /** Holds A0 to A5, or the comparator's pin 6 or 7, at 0 to 5 V. */
  setVolts(volts: number): void {
    this.#stopDriving();
    this.#chip.uno.setAnalog(this.number, volts);
  }

  /** Lets go of it, so that it reads its pull-up again. */
  release(): void {
    this.#stopDriving();
    this.#chip.uno.pins.hold(this.number, undefined);
  }

  /** Hears each edge on its cycle, with its time in seconds. Returns the function that stops. */
  watch(onEdge: (seconds: number, high: boolean) => void): () => void {
    checkFunction("an edge's listener", onEdge);
    return this.#chip.uno.watch(this.number, this.#chip.guarded(onEdge));
  }

  /** Runs the firmware up to the next such edge, and gives its time in seconds. */
  async edge(kind: "rising" | "falling", timeout: Duration = 2): Promise<number> {
    if (kind !== "rising" && kind !== "falling") {
      throw new UsageError(`Cannot wait for the edge ${quoted(kind)}: give "rising" or "falling"`);
    }
    const seconds = toSeconds(timeout), wanted = kind === "rising";
    const time = await this.#chip.until<number>(
      seconds,
      (finish) => this.watch((time, high) => high === wanted && finish(time)),
    );
    if (time !== undefined) return time;
    const state = `${this.level ? "high" : "low"} ${this.isOutput ? "output" : "input"}`;
    throw this.#missing(`a ${kind} edge on pin ${this.number} (a ${state})`, seconds);
  }

  /** Holds it at each level for its time, while the firmware runs. The last level stays. */
  async drive(steps: readonly (readonly [high: boolean, time: Duration])[]): Promise<void> {
    await this.#chip.until(this.play(steps));
  }

  /** As `drive`, but it makes no time pass, which suits a part. Returns its length in seconds. */
  play(steps: readonly (readonly [high: boolean, time: Duration])[]): number {
    if (!Array.isArray(steps) || !steps.every((step) => Array.isArray(step))) {
      throw new UsageError(
        `Cannot drive pin ${this.number} with that\nWrite it like [[true, "1ms"], [false, "2ms"]].`,
      );
    }
    const { uno, uno: { core } } = this.#chip, start = core.now;
    let seconds = 0, next = 0;
    const changes = steps.map(([high, time]) => {
      const change = { high: toLevel(high), cycle: start + Math.round(seconds * CPU_HZ) };
      seconds += toSeconds(time);
      return change;
    });
    if (changes.length === 0) return 0;
    this.#stopDriving();
    const step = () => {
      const { high } = changes[next++];
      if (next < changes.length) alarm.at(changes[next].cycle);
      else this.#stopDriving();
      uno.setInput(this.number, high);
    };
    const alarm = core.alarm(step, { lasts: true });
    this.#stopDriving = () => {
      core.forget(alarm);
      this.#stopDriving = () => {};
    };
    step();
    return seconds;
  }
}
