import { checkOptions } from "../../base/checks.ts";
import { UsageError } from "../../base/errors.ts";
import { type Duration, type Fraction, toFraction, toSeconds } from "../../base/units.ts";
import type { FirmataDevice } from "../firmata/device.ts";
import type { Steps } from "../firmata/steps.ts";
import { BoardChannel, type BoardHost, type ChannelOptions } from "./channel.ts";
import { shown } from "./options.ts";
import { ATTACH, EXTENSION, IN_WORDS, SAFE_MESSAGES, SETTER } from "./part.ts";
import { PwmPin } from "./pwm_pin.ts";

/** What a vibration motor was last told to do. */
export interface HapticState {
  /** Tells it from the other kinds of `ChannelState`. */
  readonly kind: "haptic";
  /** The one that is playing. */
  readonly pattern: string | null;
  /** The names that it can play. */
  readonly patterns: readonly string[];
}

/** Levels, each with how long it lasts. */
export type HapticPattern = readonly (readonly [level: Fraction, duration: Duration])[];

/** What `board.haptic` takes. */
export interface HapticOptions extends ChannelOptions {
  /** Scales every level, as for a 3 V motor on 5 V. */
  readonly strength?: Fraction;
  /** Of the PWM, in hertz or like "20kHz". It needs our firmware. */
  readonly frequency?: number | string;
  /** More patterns, by name. */
  readonly patterns?: Readonly<Record<string, HapticPattern>>;
}

const PATTERNS: Record<string, HapticPattern> = {
  tap: [[1, "50ms"]],
  double: [[1, "50ms"], [0, "80ms"], [1, "50ms"]],
  buzz: [[0.7, "400ms"]],
  heartbeat: [[1, "70ms"], [0, "120ms"], [0.6, "90ms"]],
  alarm: [[1, "200ms"], [0, "100ms"], [1, "200ms"], [0, "100ms"], [1, "200ms"]],
};

function parsePattern(name: string, pattern: HapticPattern): { level: number; hold: number }[] {
  if (!Array.isArray(pattern) || !pattern.every(Array.isArray)) {
    throw new UsageError(
      `Cannot use ${
        shown(pattern)
      } as pattern "${name}"\nWrite it like [[1, "50ms"], [0.5, "1s"]].`,
    );
  }
  return pattern.map(([level, duration]) => ({
    level: toFraction(level, `a level of pattern "${name}"`),
    hold: toSeconds(duration),
  }));
}

/** A vibration motor behind a transistor. Its safe state is still. */
export class HapticChannel extends BoardChannel<HapticState> {
  /** @internal */
  readonly [EXTENSION]: string | undefined;
  readonly #output: PwmPin;
  readonly #strength: number;
  readonly #patterns: Map<string, { level: number; hold: number }[]>;

  /** Scripts get one from a `Board`. */
  constructor(host: BoardHost, readonly pin: number, options: HapticOptions) {
    checkOptions("a haptic motor", options, ["name", "strength", "frequency", "patterns"]);
    const output = new PwmPin(pin, options);
    const all = Object.entries({ ...PATTERNS, ...options.patterns });
    const state: HapticState = { kind: "haptic", pattern: null, patterns: all.map(([key]) => key) };
    super(host, [output.use], { pattern: null }, state, options);
    this.#output = output;
    this.#strength = toFraction(options.strength ?? 1, `the strength of "${this.name}"`);
    this.#patterns = new Map(all.map(([name, pattern]) => [name, parsePattern(name, pattern)]));
    this[EXTENSION] = output.extension;
  }

  /** Takes the place of a pattern that is playing. */
  play(pattern = "tap"): void {
    if (!this.#patterns.has(pattern)) {
      throw new UsageError(
        `Cannot play ${shown(pattern)} on "${this.name}": it has no such pattern\n` +
          `Its patterns are ${this.state.patterns.join(", ")}.`,
      );
    }
    this.host.push(this, "animation", (device) => this.#play(device, pattern));
    this.record({ pattern });
  }

  /** Ends the pattern that is playing. */
  stop(): void {
    this.makeSafe();
  }

  /** @internal */
  override [IN_WORDS]({ pattern }: HapticState): string {
    return pattern === null ? "still" : JSON.stringify(pattern);
  }

  /** @internal */
  override [SETTER](): string {
    return "play";
  }

  /** @internal */
  override [ATTACH](device: FirmataDevice): Steps {
    return this.#output.attach(device);
  }

  /** @internal */
  override [SAFE_MESSAGES](device: FirmataDevice): number[][] {
    return [this.#output.write(device, 0)];
  }

  *#play(device: FirmataDevice, pattern: string): Steps {
    for (const { level, hold } of this.#patterns.get(pattern)!) {
      yield this.#output.write(device, level * this.#strength);
      yield { hold };
    }
    yield this.#output.write(device, 0);
    this.record({ pattern: null });
  }
}
