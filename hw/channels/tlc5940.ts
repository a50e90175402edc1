import { checkOptions } from "../../base/checks.ts";
import { UsageError } from "../../base/errors.ts";
import { shortPercent } from "../../base/format.ts";
import { type Fraction, toFraction } from "../../base/units.ts";
import type { FirmataDevice } from "../firmata/device.ts";
import { PinMode, Sysex, sysex } from "../firmata/protocol.ts";
import { setUpOutput, type Step, type Steps } from "../firmata/steps.ts";
import { BoardChannel, type BoardHost, type ChannelOptions } from "./channel.ts";
import { toGamma, toPin, toWhole } from "./options.ts";
import {
  ATTACH,
  DETACH,
  EXTENSION,
  IN_WORDS,
  MOST_ON_BOARD,
  SAFE_MESSAGES,
  SETTER,
} from "./part.ts";

/** What a chain of LED drivers was last told to do. */
export interface Tlc5940State {
  /** Tells it from the other kinds of `ChannelState`. */
  readonly kind: "tlc5940";
  /** From 0 to 1, sixteen a chip, starting at the chip nearest the board. */
  readonly levels: readonly number[];
}

/** The pins default to the wiring of the Arduino Tlc5940 library. */
export interface Tlc5940Options extends ChannelOptions {
  /** How many are in the chain: 1 by default, and at most 16. */
  readonly chips?: number;
  /** The pin for serial data: 11 by default. */
  readonly sin?: number;
  /** The pin for the data's clock: 13 by default. */
  readonly sclk?: number;
  /** The pin that latches the data: 9 by default. */
  readonly xlat?: number;
  /** The pin that turns every output off: 10 by default. */
  readonly blank?: number;
  /** Only pin 3 can give this clock. */
  readonly gsclk?: number;
  /** Needed for dot correction alone; without it, tie VPRG to ground. */
  readonly vprg?: number;
  /** The output is the level to this power: 1 by default, and about 2.2 looks even. */
  readonly gamma?: number;
}

const WIRING = { sin: 11, sclk: 13, xlat: 9, blank: 10, gsclk: 3 };
const Action = {
  attach: 0,
  shiftLevels: 1,
  latchLevels: 2,
  shiftDots: 3,
  latchDots: 4,
  blank: 5,
  detach: 6,
} as const;
const OUTPUTS_PER_CHIP = 16, MOST_CHIPS = 16;
const GROUPS_PER_MESSAGE = 48;

const message = (action: number, ...data: number[]) => sysex(Sysex.tlc5940, action, ...data);

function* shift(action: number, groups: number[]): Steps {
  for (let at = 0; at < groups.length; at += GROUPS_PER_MESSAGE) {
    yield message(action, ...groups.slice(at, at + GROUPS_PER_MESSAGE));
  }
}

/** A chain of 16-output LED drivers. Its safe state is BLANK high, which turns all of them off. */
export class Tlc5940Channel extends BoardChannel<Tlc5940State> {
  /** @internal */
  readonly [MOST_ON_BOARD] = 1;
  /** @internal */
  readonly [EXTENSION] = "a TLC5940";
  readonly #gamma: number;
  /** Six bits an output; undefined without a VPRG pin. */
  #dots: number[] | undefined;
  #latchedDots: number[] | undefined;

  /** Scripts get one from a `Board`. */
  constructor(host: BoardHost, options: Tlc5940Options) {
    checkOptions("a TLC5940", options, ["chips", ...Object.keys(WIRING), "vprg", "gamma", "name"]);
    const keys = [...Object.keys(WIRING), ...options.vprg === undefined ? [] : ["vprg"]];
    const pins = (keys as (keyof typeof WIRING)[]).map((key) => ({
      pin: toPin(options[key] ?? WIRING[key], `the pin ${key}`),
      mode: PinMode.output,
      timer: key === "gsclk" ? { timer: 2, use: "GSCLK" } : undefined,
    }));
    if ((options.gsclk ?? WIRING.gsclk) !== WIRING.gsclk) {
      throw new UsageError(
        `Cannot use pin ${options.gsclk} for GSCLK: only pin 3 gives that clock`,
      );
    }
    const chips = toWhole(options.chips ?? 1, "the number of chips", 1, MOST_CHIPS);
    const levels = new Array<number>(chips * OUTPUTS_PER_CHIP).fill(0);
    super(host, pins, { levels }, { kind: "tlc5940", levels }, options);
    this.#gamma = toGamma(options.gamma);
    if (options.vprg !== undefined) this.#dots = levels.map(() => 63);
  }

  /** Outputs count from 0, on the chip nearest the board. */
  set(output: number, level: Fraction): void {
    const { levels } = this.state;
    toWhole(output, `an output of "${this.name}"`, 0, levels.length - 1);
    this.#show(levels.with(output, toFraction(level, `a level of "${this.name}"`)));
  }

  /** Takes one level for all outputs, or one for each. */
  fill(levels: Fraction | readonly Fraction[]): void {
    this.#show(this.#forEachOutput(levels, "level"));
  }

  /** Scales the outputs' currents, in 64 steps. Takes one share for all, or one for each. */
  setDotCorrection(shares: Fraction | readonly Fraction[]): void {
    if (!this.#dots) {
      throw new UsageError(
        `Cannot set the dot correction of "${this.name}": it has no vprg pin\n` +
          "Wire VPRG to a pin and DCPRG to VCC, and give the pin as the option vprg.",
      );
    }
    this.#dots = this.#forEachOutput(shares, "dot correction").map((share) =>
      Math.round(share * 63)
    );
    this.#show(this.state.levels);
  }

  /** @internal */
  override [IN_WORDS]({ levels }: Tlc5940State, whole: boolean): string {
    return whole
      ? levels.map(shortPercent).join(" ")
      : `${levels.filter(Boolean).length} of ${levels.length} on`;
  }

  /** @internal */
  override [SETTER](): string {
    return "fill";
  }

  /** @internal */
  override *[ATTACH](device: FirmataDevice): Steps {
    const pins = this.pins.map(({ pin }) => pin), [sin, sclk, xlat, blank, , vprg = 0] = pins;
    yield* setUpOutput(device, blank, true);
    for (const pin of pins) if (pin !== blank) yield* setUpOutput(device, pin);
    yield message(Action.attach, sin, sclk, xlat, blank, vprg);
  }

  /** @internal */
  [DETACH](): Step[] {
    return [message(Action.detach)];
  }

  /** @internal */
  override [SAFE_MESSAGES](): number[][] {
    return [message(Action.blank)];
  }

  #forEachOutput(values: Fraction | readonly Fraction[], what: string): number[] {
    const { length } = this.state.levels;
    const list = Array.isArray(values) ? [...values] : new Array(length).fill(values);
    if (list.length !== length) {
      throw new UsageError(
        `Cannot give "${this.name}" ${list.length} values: it has ${length} outputs`,
      );
    }
    return list.map((value) => toFraction(value, `a ${what} of "${this.name}"`));
  }

  #show(levels: readonly number[]): void {
    const dots = this.#dots;
    this.setLevel({ levels }, () => this.#send(levels, dots));
  }

  /** The first bit in travels furthest, so the far chip's output 15 goes first. */
  *#send(levels: readonly number[], dots: number[] | undefined): Steps {
    if (dots && dots !== this.#latchedDots) {
      yield* shift(Action.shiftDots, dots.toReversed());
      yield message(Action.latchDots);
      this.#latchedDots = dots;
    }
    const counts = levels.map((level) => Math.round(level ** this.#gamma * 4095)).reverse();
    yield* shift(Action.shiftLevels, counts.flatMap((count) => [count >> 6, count & 63]));
    yield { ask: message(Action.latchLevels), replyId: Sysex.tlc5940 };
  }
}
