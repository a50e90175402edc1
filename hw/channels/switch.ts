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
import { PinRecord, SwitchGuards } from "./switch_guards.ts";

/** What an on/off output was last told to do. */
export interface SwitchState {
  /** Tells it from the other kinds of `ChannelState`. */
  readonly kind: "digital" | "relay" | "solenoid";
  /** Of the load, so with `activeLow` it is true while the pin is low. */
  readonly on: boolean;
  /** Changes either way, so a pulse counts two. */
  readonly switches: number;
}

/** What `board.digital` and `board.solenoid` take. */
export interface SwitchOptions extends ChannelOptions {
  /** It is on when its pin is low, as most relay modules are. */
  readonly activeLow?: boolean;
  /** It turns off after being on this long: "2s" for a solenoid. `Infinity` is no limit. */
  readonly maxOn?: Duration;
  /** Past this, it is not turned on: 20 for a mechanical relay. `Infinity` is no limit. */
  readonly switchesPerMinute?: number;
}

/** What `board.relay` takes. */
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
/** How long a message may take to the pin: the board's buffer in bits, and the host's own delay. */
const BUFFER_BITS = 640, HOST_DELAY_SECONDS = 0.05;

function toOnTime(duration: Duration, what: string): number {
  return toNumber(toSeconds(duration), `${what} in seconds`, SHORTEST_SECONDS, LONGEST_SECONDS);
}

/** A call that waits in the board's queue, or is being carried out. */
interface Order {
  on: boolean;
  /** The length of a pulse, which ends off. */
  readonly pulse?: number;
  /** Whether it holds a place under the rate limit, for a cycle that has not begun. */
  booked?: boolean;
  /** Behind a pulse, an order changes `state` when it is carried out, and not when it is given. */
  readonly behindPulse?: boolean;
}

const records = new WeakMap<BoardHost, PinRecord[]>();

function recordOf(host: BoardHost, pin: number): PinRecord {
  if (!records.has(host)) records.set(host, []);
  return records.get(host)![pin] ??= new PinRecord();
}

/**
 * A digital output, a relay or a solenoid. Its safe state is off, and no guard keeps it on. Every
 * call becomes an order, and only `#turnOn` and `#turnOff` write to the pin.
 */
export class SwitchChannel extends BoardChannel<SwitchState> {
  readonly #activeLow: boolean;
  readonly #guards: SwitchGuards;
  /** Owns the wait for `maxOn`, so that no order waits behind it. */
  readonly #timer = {};
  readonly #warned = new Set<string>();
  #orders: Order[] = [];
  /** Whether it is on once all the orders have been carried out. */
  #wanted = false;
  /** Whether the orders are held up, by a pulse that has begun or by a rest. */
  #heldUp = false;
  #nextPulseAt = -Infinity;

  /** Scripts get one from a `Board`. */
  constructor(
    host: BoardHost,
    kind: SwitchState["kind"],
    /** The board's pin that it drives. */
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
    this.#guards = new SwitchGuards({
      maxOn: maxOn === Infinity ? maxOn : toOnTime(maxOn, "maxOn"),
      switchesPerMinute: toNumber(switchesPerMinute, "switchesPerMinute", 2, Infinity),
      rests: kind === "solenoid",
    }, recordOf(host, pin));
  }

  /** Returns false if a guard kept it from turning on. Off ends pulses that have begun. */
  set(value: boolean): boolean {
    const on = toFlag(value, `the state of "${this.name}"`);
    if (!on && this.#heldUp) this.makeSafe();
    if (on === this.#wanted) return true;
    if (on && !this.#withinRate()) return false;
    const last = this.#orders.at(-1), behindPulse = this.#pulseAhead;
    if (this.#orders.length >= MOST_WAITING_SWITCHES && !last!.pulse) {
      this.#warnOnce(`skips switches: ${MOST_WAITING_SWITCHES} are waiting already`);
      Object.assign(last!, { on, booked: on });
    } else this.#give({ on, booked: on, behindPulse });
    this.#wanted = on;
    if (!behindPulse) this.#recordOn(on);
    return true;
  }

  /** Returns false if a guard kept it off. A solenoid that is resting turns on after its rest. */
  on(): boolean {
    return this.set(true);
  }

  /** Also ends a pulse that has begun, and drops what waits behind it or for a rest. */
  off(): void {
    this.set(false);
  }

  /** Turns it off if it is on or pulsing, and else on. Returns false if a guard kept it off. */
  toggle(): boolean {
    return this.set(!this.#wanted && !this.#heldUp);
  }

  /** On for a time, then off, after any earlier pulse. Returns false if a guard dropped it. */
  pulse(duration: Duration = "100ms"): boolean {
    const seconds = toOnTime(duration, `a pulse of "${this.name}"`),
      { maxOn } = this.#guards.limits;
    if (seconds > maxOn) {
      throw new UsageError(
        `Cannot pulse "${this.name}" for ${seconds} s: it may be on for ${maxOn} s\n` +
          "If its datasheet allows more, raise its option maxOn.",
      );
    }
    const behindPulse = this.#pulseAhead;
    if (behindPulse && this.#orders.length >= MOST_WAITING_PULSES) {
      this.#warnOnce(`drops pulses: ${MOST_WAITING_PULSES} are waiting already`);
      return false;
    }
    if (!this.#wanted && !this.#withinRate()) return false;
    this.#give({ on: true, pulse: seconds, booked: !this.#wanted, behindPulse });
    this.#wanted = false;
    if (!behindPulse) this.#recordOn(true);
    return true;
  }

  /** Turns off at once, and drops every pulse and switch that waits. */
  override makeSafe(): void {
    this.host.cancel(this);
    this.host.cancel(this.#timer);
    this.#orders = [];
    this.#wanted = this.#heldUp = false;
    this.#give({ on: false });
    this.#recordOn(false);
  }

  /** @internal */
  override [IN_WORDS]({ on }: SwitchState): string {
    return on ? "on" : "off";
  }

  /** @internal */
  override [ATTACH](device: FirmataDevice): Steps {
    if (this.#activeLow && !device.ours) {
      this.#warnOnce(`is active low, and ${device.firmware} may turn it on whenever it boots`);
    }
    return setUpOutput(device, this.pin, this.#activeLow);
  }

  /** @internal */
  override [SAFE_MESSAGES](device: FirmataDevice): number[][] {
    return [device.digitalWrite(this.pin, this.#activeLow)];
  }

  get #pulseAhead(): boolean {
    const last = this.#orders.at(-1);
    return Boolean(last?.pulse || last?.behindPulse);
  }

  #give(order: Order): void {
    this.host.push(this, "ordered", (device) => this.#carryOut(device, order));
    this.#orders.push(order);
  }

  *#carryOut(device: FirmataDevice, order: Order): Steps {
    if (order.pulse) yield* this.#pulse(device, order, order.pulse);
    else if (order.on) yield* this.#stayOn(device, order);
    else yield* this.#turnOff(device);
    this.#orders.shift();
    if (this.#orders.length === 0) this.#heldUp = false;
    // Last, because a listener may give new orders.
    if (order.pulse || order.behindPulse) this.#recordOn(order.on && !order.pulse);
  }

  *#stayOn(device: FirmataDevice, order: Order): Steps {
    const { maxOn } = this.#guards.limits;
    yield* this.#rest(order);
    yield* this.#turnOn(device, order, maxOn);
    if (maxOn < Infinity && this.host.backlog(this.#timer) === 0) {
      this.host.push(this.#timer, "background", () => this.#limitOnTime(maxOn));
    }
  }

  *#pulse(device: FirmataDevice, order: Order, seconds: number): Steps {
    this.#heldUp = true;
    yield* this.#rest(order);
    yield { hold: this.#nextPulseAt - this.host.now() };
    // Where the host times the pulse, no earlier bytes may hold up its start.
    if (!device.ours) yield PING;
    const boardEndsIt = device.ours && !this.#guards.on;
    yield* this.#turnOn(device, order, seconds);
    this.#recordOn(true);
    // Where the board times it, the host must not end it early.
    if (device.ours) yield PING;
    yield { hold: seconds };
    if (boardEndsIt) this.#guards.turnedOff(this.host.now());
    this.#nextPulseAt = this.host.now() + Math.min(seconds, PULSE_GAP_SECONDS);
    yield* this.#turnOff(device);
  }

  *#rest({ behindPulse }: Order): Steps {
    const seconds = this.#guards.restLeft(this.host.now());
    if (seconds === 0) return;
    this.#heldUp = true;
    // What was queued behind a pulse was always going to wait.
    if (!behindPulse) this.#warnOnce("had to wait: it rests for as long as it was on");
    yield { hold: seconds };
  }

  *#limitOnTime(maxOn: number): Steps {
    yield { hold: maxOn };
    this.makeSafe();
    this.#warnOnce(`was turned off: it may be on for ${maxOn} s (maxOn)`);
  }

  /** Our firmware ends `seconds` itself, so they end even while the script blocks its thread. */
  *#turnOn(device: FirmataDevice, order: Order, seconds: number): Steps {
    const guards = this.#guards, now = this.host.now(), timed = device.ours && seconds < Infinity;
    order.booked = false;
    // A message that came just after the board had ended `maxOn` would begin another cycle.
    if (guards.on && seconds + latencyOf(device) >= guards.onTimeLeft(now)) return;
    guards.turnedOn(now, timed ? seconds : Infinity);
    yield timed
      ? sysex(Sysex.timedOn, this.pin, ...toGroups(Math.round(seconds / COUNT_SECONDS), 5))
      : device.digitalWrite(this.pin, !this.#activeLow);
  }

  *#turnOff(device: FirmataDevice): Steps {
    const guards = this.#guards, confirms = guards.on && guards.limits.rests;
    if (this.host.backlog(this.#timer) > 0) this.host.cancel(this.#timer);
    yield this[SAFE_MESSAGES](device)[0];
    // A rest counts from when the board has let go. For a minute's count, a bound is near enough.
    if (confirms) yield PING;
    guards.turnedOff(this.host.now() + (confirms ? 0 : latencyOf(device)));
  }

  #withinRate(): boolean {
    const { switchesPerMinute } = this.#guards.limits;
    if (switchesPerMinute === Infinity) return true;
    const waiting = this.#orders.filter(({ booked }) => booked).length;
    if (this.#guards.allowsCycle(this.host.now(), waiting)) return true;
    this.#warnOnce(`was kept off: it may switch ${switchesPerMinute} times a minute`);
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

function latencyOf({ link }: FirmataDevice): number {
  return BUFFER_BITS / link.line.baud + HOST_DELAY_SECONDS;
}
