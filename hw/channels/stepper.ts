import { checkOptions } from "../../base/checks.ts";
import type { FirmataDevice } from "../firmata/device.ts";
import { fromGroups, PinMode, Sysex, sysex, toGroups } from "../firmata/protocol.ts";
import { setUpOutput, type Step, type Steps } from "../firmata/steps.ts";
import { BoardChannel, type BoardHost, type ChannelOptions } from "./channel.ts";
import { toNumber, toPin, toWhole } from "./options.ts";
import {
  ATTACH,
  DETACH,
  EXTENSION,
  IN_WORDS,
  MOST_ON_BOARD,
  SAFE_MESSAGES,
  SETTER,
} from "./part.ts";
import { PULSE_TIMER } from "./timers.ts";

/** Where a stepper is, and where it was last told to go. */
export interface StepperState {
  /** Tells it from the other kinds of `ChannelState`. */
  readonly kind: "stepper";
  /** In steps, as the board last counted them. */
  readonly position: number;
  /** The position at which it will stop. */
  readonly target: number;
  /** In steps a second. */
  readonly rate: number;
}

/** What `board.stepper` takes: the pins of its driver, and its speed. */
export interface StepperOptions extends ChannelOptions {
  /** The pin that gives one pulse for each step. */
  readonly step: number;
  /** High for steps that count up. */
  readonly dir: number;
  /** The driver's active-low ENABLE. It is low from the first move until the safe state. */
  readonly enable?: number;
  /** In steps a second: 200 by default. */
  readonly rate?: number;
}

const Action = { attach: 0, move: 1, stop: 2, report: 3, detach: 4 } as const;
const TIMER_HZ = 2e6;
const SLOWEST = 0.1, FASTEST = 5000;
const FARTHEST = 1e9;
const REPORT_SECONDS = 0.05;

/** A step and direction driver. Its safe state is to stand still, disabled where it can be. */
export class StepperChannel extends BoardChannel<StepperState> {
  /** @internal */
  readonly [MOST_ON_BOARD] = 4;
  /** @internal */
  readonly [EXTENSION] = "a stepper";
  readonly #step: number;
  readonly #dir: number;
  readonly #enable: number | undefined;
  #moves = 0;
  /** Whether a move has been asked for since the safe state. */
  #holding = false;

  /** Scripts get one from a `Board`. */
  constructor(host: BoardHost, options: StepperOptions) {
    checkOptions("a stepper", options, ["step", "dir", "enable", "rate", "name"]);
    const step = toPin(options.step, "the pin step"), dir = toPin(options.dir, "the pin dir");
    const enable = options.enable === undefined ? [] : [toPin(options.enable, "the pin enable")];
    const pins = [step, dir, ...enable].map((pin) => ({
      pin,
      mode: PinMode.output,
      timer: pin === step ? PULSE_TIMER : undefined,
    }));
    const rate = toNumber(options.rate ?? 200, "a stepper's rate", SLOWEST, FASTEST);
    super(host, pins, {}, { kind: "stepper", position: 0, target: 0, rate }, options);
    this.#step = step;
    this.#dir = dir;
    this.#enable = enable[0];
  }

  /** Heads for a position, in steps from where it began. A `rate` given here stays. */
  moveTo(target: number, rate: number = this.state.rate): void {
    toWhole(target, `the position of "${this.name}"`, -FARTHEST, FARTHEST);
    toNumber(rate, `the rate of "${this.name}"`, SLOWEST, FASTEST);
    this.host.push(this, "animation", (device) => this.#move(device, target, rate));
    this.#moves++;
    this.#holding = true;
    this.record({ target, rate });
  }

  /** Moves its target by a number of steps. */
  moveBy(steps: number, rate?: number): void {
    toWhole(steps, `the steps of "${this.name}"`, -FARTHEST, FARTHEST);
    this.moveTo(this.state.target + steps, rate);
  }

  /** Stops where it is, and keeps holding. */
  stop(): void {
    // A halt drops what is queued, which may be the safe state itself.
    if (this.#holding) this.#halt(() => [this.#message(Action.stop)]);
    else this.makeSafe();
  }

  /** Stops at once, and disables the driver if it has an `enable` pin. */
  override makeSafe(): void {
    this.#holding = false;
    this.#halt((device) => this[SAFE_MESSAGES](device));
  }

  /** @internal */
  override [IN_WORDS]({ position, target }: StepperState, whole: boolean): string {
    // How far a move has come depends on the moment of asking, which a snapshot must not.
    return whole ? `to ${target}` : `at ${position}, to ${target}`;
  }

  /** @internal */
  override [SETTER](): string {
    return "moveTo";
  }

  /** @internal */
  override *[ATTACH](device: FirmataDevice): Steps {
    if (this.#enable !== undefined) yield* setUpOutput(device, this.#enable, true);
    yield* setUpOutput(device, this.#step);
    yield* setUpOutput(device, this.#dir);
    yield this.#message(Action.attach, this.#dir);
  }

  /** @internal */
  [DETACH](): Step[] {
    return [this.#message(Action.detach)];
  }

  /** @internal */
  override [SAFE_MESSAGES](device: FirmataDevice): number[][] {
    const disable = this.#enable === undefined ? [] : [device.digitalWrite(this.#enable, true)];
    return [this.#message(Action.stop), ...disable];
  }

  #halt(messages: (device: FirmataDevice) => number[][]): void {
    const moves = this.#moves;
    this.host.cancel(this);
    this.host.push(this, "ordered", (device) => this.#stopAndLook(messages(device), moves));
    this.record({ target: this.state.position });
  }

  *#stopAndLook(messages: number[][], moves: number): Steps {
    for (const message of messages) yield message;
    const position = yield* this.#position();
    this.record(moves === this.#moves ? { position, target: position } : { position });
  }

  *#move(device: FirmataDevice, target: number, rate: number): Steps {
    if (this.#enable !== undefined) yield device.digitalWrite(this.#enable, false);
    const interval = Math.round(TIMER_HZ / rate);
    yield this.#message(Action.move, ...toGroups(target >>> 0, 5), ...toGroups(interval, 4));
    while (true) {
      const position = yield* this.#position();
      if (position !== this.state.position) this.record({ position });
      if (position === target) return;
      yield { hold: Math.min(REPORT_SECONDS, Math.abs(target - position) / rate) };
    }
  }

  *#position(): Generator<Step, number, number[]> {
    const reply = yield { ask: this.#message(Action.report), replyId: Sysex.stepper };
    return fromGroups(reply.slice(1)) | 0;
  }

  #message(action: number, ...data: number[]): number[] {
    return sysex(Sysex.stepper, action, this.#step, ...data);
  }
}
