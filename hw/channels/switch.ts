import { checkOptions } from "../../base/checks.ts";
import { UsageError } from "../../base/errors.ts";
import { type Duration, toSeconds } from "../../base/units.ts";
import { PING } from "../firmata/client.ts";
import type { FirmataDevice } from "../firmata/device.ts";
import { COUNT_SECONDS, PinMode, Sysex, sysex, toGroups } from "../firmata/protocol.ts";
import { setUpOutput, type Steps } from "../firmata/steps.ts";
import { BoardChannel, type BoardHost, type ChannelOptions } from "./channel.ts";
import { toFlag, toNumber, toPin } from "./options.ts";
import { ATTACH, IN_WORDS, SAFE_MESSAGES } from "./part.ts";
import { RateLimit } from "./rate_limit.ts";

/** What it was last told to do. */
export interface SwitchState {
  readonly kind: "digital" | "relay" | "solenoid";
  readonly on: boolean;
  /** Changes either way, so a pulse counts two. */
  readonly switches: number;
}

export interface SwitchOptions extends ChannelOptions {
  /** It is on when its pin is low, as most relay modules are. */
  readonly activeLow?: boolean;
  /** It turns off after being on this long: "2s" for a solenoid. `Infinity` is no limit. */
  readonly maxOn?: Duration;
  /** Past this, it is not turned on: 20 for a mechanical relay. `Infinity` is no limit. */
  readonly switchesPerMinute?: number;
}

export interface RelayOptions extends SwitchOptions {
  /** It has no contacts to wear, and so no rate limit by default. */
  readonly solidState?: boolean;
}

const OPTIONS = ["name", "activeLow", "maxOn", "switchesPerMinute"];
const MECHANICAL_SWITCHES_PER_MINUTE = 20;
const SOLENOID_SECONDS = 2;
/** The firmware's clock can tell times up to 2.3 hours ahead. */
const SHORTEST_SECONDS = 0.001, LONGEST_SECONDS = 7200;
/** Long enough for a relay to drop out between two pulses. */
const PULSE_GAP_SECONDS = 0.05;
/** These bound the queue when a script never waits. */
const MOST_WAITING_PULSES = 64, MOST_WAITING_SWITCHES = 1024;

function toOnTime(duration: Duration, what: string): number {
  return toNumber(toSeconds(duration), `${what} in seconds`, SHORTEST_SECONDS, LONGEST_SECONDS);
}

/** A digital output, a relay or a solenoid. Its safe state is off, and no guard keeps it on. */
export class SwitchChannel extends BoardChannel<SwitchState> {
  readonly #activeLow: boolean;
  readonly #maxOn: number;
  readonly #rate: RateLimit;
  /** Owns the wait for `maxOn`, so that no command waits behind it. */
  readonly #guard = {};
  readonly #warned = new Set<string>();
  /** Whether it is on once all that is queued has run. */
  #wanted = false;
  /** The newest command that waits behind a pulse. Such a one changes the state when it runs. */
  #delayed: object | undefined;
  /** Whether a pulse has begun, and it or what waits behind it is still to end. */
  #pulsing = false;
  #restUntil = -Infinity;

  constructor(
    host: BoardHost,
    kind: SwitchState["kind"],
    readonly pin: number,
    options: RelayOptions,
  ) {
    const what = kind === "digital" ? "a digital output" : `a ${kind}`;
    checkOptions(what, options, kind === "relay" ? [...OPTIONS, "solidState"] : OPTIONS);
    const pins = [{ pin: toPin(pin), mode: PinMode.output }];
    super(host, pins, {}, { kind, on: false, switches: 0 }, options);
    const mechanical = kind === "relay" && !toFlag(options.solidState ?? false, "solidState");
    const {
      maxOn = kind === "solenoid" ? SOLENOID_SECONDS : Infinity,
      switchesPerMinute = mechanical ? MECHANICAL_SWITCHES_PER_MINUTE : Infinity,
    } = options;
    this.#activeLow = toFlag(options.activeLow ?? false, "activeLow");
    this.#maxOn = maxOn === Infinity ? maxOn : toOnTime(maxOn, "maxOn");
    this.#rate = new RateLimit(toNumber(switchesPerMinute, "switchesPerMinute", 2, Infinity));
  }

  /** Returns false if a guard kept it from turning on. Off ends pulses that have begun. */
  set(value: boolean): boolean {
    const on = toFlag(value, `the state of "${this.name}"`);
    if (!on && this.#pulsing) this.makeSafe();
    if (on === this.#wanted) return true;
    if (on && !this.#withinRate()) return false;
    const crowded = this.host.backlog(this) >= MOST_WAITING_SWITCHES;
    if (crowded) this.#warnOnce(`skips switches: ${MOST_WAITING_SWITCHES} are waiting already`);
    const ticket = this.#delayed && {};
    this.host.push(this, crowded ? "level" : "ordered", (device) => this.#turn(device, on, ticket));
    this.#wanted = on;
    this.#delayed = ticket;
    if (!ticket) this.#recordOn(on);
    return true;
  }

  on(): boolean {
    return this.set(true);
  }

  off(): void {
    this.set(false);
  }

  toggle(): boolean {
    return this.set(!this.#wanted && !this.#pulsing);
  }

  /** On for a time, then off, after any earlier pulse. Returns false if a guard dropped it. */
  pulse(duration: Duration = "100ms"): boolean {
    const seconds = toOnTime(duration, `a pulse of "${this.name}"`);
    if (seconds > this.#maxOn) {
      throw new UsageError(
        `Cannot pulse "${this.name}" for ${seconds} s: it may be on for ${this.#maxOn} s\n` +
          "If its datasheet allows more, raise its option maxOn.",
      );
    }
    if (this.#delayed && this.host.backlog(this) >= MOST_WAITING_PULSES) {
      this.#warnOnce(`drops pulses: ${MOST_WAITING_PULSES} are waiting already`);
      return false;
    }
    if (!this.#wanted && !this.#withinRate()) return false;
    const first = !this.#delayed, ticket = {};
    this.host.push(this, "ordered", (device) => this.#pulse(device, seconds, ticket));
    this.#wanted = false;
    this.#delayed = ticket;
    if (first) this.#recordOn(true);
    return true;
  }

  override makeSafe(): void {
    this.host.cancel(this);
    this.host.cancel(this.#guard);
    this.host.push(this, "ordered", (device) => this[SAFE_MESSAGES](device));
    this.#wanted = false;
    this.#delayed = undefined;
    this.#pulsing = false;
    this.#recordOn(false);
  }

  override [IN_WORDS]({ on }: SwitchState): string {
    return on ? "on" : "off";
  }

  override [ATTACH](device: FirmataDevice): Steps {
    if (this.#activeLow && !device.ours) {
      this.#warnOnce(`is active low, and ${device.firmware} may turn it on whenever it boots`);
    }
    return setUpOutput(device, this.pin, this.#activeLow);
  }

  override [SAFE_MESSAGES](device: FirmataDevice): number[][] {
    return [device.digitalWrite(this.pin, this.#activeLow)];
  }

  *#turn(device: FirmataDevice, on: boolean, ticket: object | undefined): Steps {
    if (!on) this.host.cancel(this.#guard);
    else if (this.#maxOn < Infinity && this.host.backlog(this.#guard) === 0) {
      this.host.push(this.#guard, "background", () => this.#limitOnTime());
    }
    yield on ? this.#onMessage(device, this.#maxOn) : this[SAFE_MESSAGES](device)[0];
    if (ticket) this.#recordOn(on);
    if (ticket !== this.#delayed) return;
    this.#delayed = undefined;
    this.#pulsing = false;
  }

  *#pulse(device: FirmataDevice, seconds: number, ticket: object): Steps {
    this.#pulsing = true;
    yield { hold: this.#restUntil - this.host.now() };
    // Where the host times the pulse, no earlier bytes may hold up its start.
    if (!device.ours) yield PING;
    yield this.#onMessage(device, seconds);
    this.#recordOn(true);
    // Where the board times it, the host must not end it early.
    if (device.ours) yield PING;
    yield { hold: seconds };
    const gap = this.kind === "solenoid" ? seconds : Math.min(seconds, PULSE_GAP_SECONDS);
    this.#restUntil = this.host.now() + gap;
    yield* this.#turn(device, false, ticket);
  }

  *#limitOnTime(): Steps {
    yield { hold: this.#maxOn };
    this.#warnOnce(`was turned off: it may be on for ${this.#maxOn} s (maxOn)`);
    this.makeSafe();
  }

  /** Our firmware ends the time itself, so it ends even while the script blocks its thread. */
  #onMessage(device: FirmataDevice, seconds: number): number[] {
    return device.ours && seconds < Infinity
      ? sysex(Sysex.timedOn, this.pin, ...toGroups(Math.round(seconds / COUNT_SECONDS), 5))
      : device.digitalWrite(this.pin, !this.#activeLow);
  }

  #withinRate(): boolean {
    if (this.#rate.allowsCycle(this.host.now())) return true;
    this.#warnOnce(`was kept off: it may switch ${this.#rate.perMinute} times a minute`);
    return false;
  }

  #recordOn(on: boolean): void {
    if (on !== this.state.on) this.record({ on, switches: this.state.switches + 1 });
  }

  #warnOnce(what: string): void {
    if (this.#warned.has(what)) return;
    this.#warned.add(what);
    this.host.warn(`${this.kind} "${this.name}" ${what}`);
  }
}
