import { checkFunction, checkOptions } from "../../base/checks.ts";
import { UsageError } from "../../base/errors.ts";
import { type Duration, toSeconds } from "../../base/units.ts";
import { AnalogInput } from "../channels/analog_input.ts";
import { ButtonInput, type ButtonInputOptions } from "../channels/button.ts";
import type { BoardHost, Channel, ChannelOptions } from "../channels/channel.ts";
import { HapticChannel, type HapticOptions } from "../channels/haptic.ts";
import type { LedsOptions } from "../channels/leds.ts";
import { MotorChannel, type MotorOptions } from "../channels/motor.ts";
import { toPin } from "../channels/options.ts";
import { ATTACH, DETACH, type Part, SAFE_MESSAGES } from "../channels/part.ts";
import { PwmChannel, type PwmOptions } from "../channels/pwm.ts";
import { RgbChannel, type RgbOptions } from "../channels/rgb.ts";
import { ServoChannel, type ServoOptions } from "../channels/servo.ts";
import { StepperChannel, type StepperOptions } from "../channels/stepper.ts";
import { type RelayOptions, SwitchChannel, type SwitchOptions } from "../channels/switch.ts";
import { Tlc5940Channel, type Tlc5940Options } from "../channels/tlc5940.ts";
import { Ws2812Channel } from "../channels/ws2812.ts";
import type { FirmataDevice } from "../firmata/device.ts";
import { learnPortOf, type Steps } from "../firmata/steps.ts";
import { type ClockKind, sleep } from "../links/clock.ts";
import type { Link } from "../links/link.ts";
import { analyseTrace } from "../signals/waveform/analyse_trace.ts";
import type { PwmTiming } from "../signals/waveform/analyser.ts";
import type { Trace } from "../signals/waveform/trace.ts";
import { checkTraceable } from "../signals/waveform/watch_edges.ts";
import { PinClaims } from "./pin_claims.ts";
import { Session } from "./session.ts";
import { tracePins } from "./tracing.ts";

/** Longer than a servo's frame, so that no pulse begun at an older setting is measured. */
const SETTLE_SECONDS = 0.025;

/** The pin of an Arduino's own LED. */
const LED_PIN = 13;
/** The kinds of channel that a blink would set in motion. */
const MOVING = ["relay", "solenoid", "motor", "stepper", "servo", "haptic"];

/** The key of a method for our own benchmarks, which keeps it from scripts. */
export const WITH_DEVICE = Symbol("withDevice");

/** A Firmata board with its output channels and inputs. It connects when it is first needed. */
export class Board {
  /** The outputs that are on the board now, oldest first. */
  readonly channels: Channel[] = [];
  /** The buttons and analog inputs that are on the board now, oldest first. */
  readonly inputs: (ButtonInput | AnalogInput)[] = [];
  /** Told of a failure that no `await` was there to receive. Without it, the next one throws. */
  onError: ((error: unknown) => void) | undefined;
  readonly #session: Session;
  readonly #claims = new PinClaims();
  readonly #parts = new Set<Part>();
  /** The parts that may have an output on: from their set-up until their removal has been sent. */
  readonly #attached = new Set<Part>();
  readonly #removed = new WeakSet<object>();
  readonly #changeListeners = new Set<(channel: Channel) => void>();
  readonly #warningListeners = new Set<(warning: string) => void>();
  readonly #host: BoardHost;

  /** Scripts get a board from `bench.board()`. */
  constructor(readonly device: string, open: () => Promise<Link>) {
    const session = this.#session = new Session(this, open), { queue } = session;
    this.#host = {
      now: () => this.link?.clock.now() ?? 0,
      changed: (channel) => this.#tell(this.#changeListeners, channel),
      warn: (warning) => this.#tell(this.#warningListeners, warning),
      report: (error) => session.report(error),
      sleep: (seconds) => this.sleep(seconds),
      backlog: (owner) => queue.backlog(owner),
      cancel: (owner) => {
        // What a removed part or a closed board still has queued is its safe state.
        this.#checkUsable(owner);
        queue.cancel(owner);
      },
      push: (owner, kind, command) => {
        this.#checkUsable(owner);
        queue.push(owner, kind, command);
        session.kick();
      },
    };
  }

  /** Undefined until it has connected. */
  get link(): Link | undefined {
    return this.#session.device?.link;
  }

  /** The sketch's name; undefined until it has connected. */
  get firmware(): string | undefined {
    return this.#session.device?.firmware;
  }

  /** An on/off output with no limits by default, as for an LED. */
  digital(pin: number, options: SwitchOptions = {}): SwitchChannel {
    return this.#addChannel(new SwitchChannel(this.#host, "digital", pin, options));
  }

  /** An on/off output that switches at most 20 times a minute, unless it is `solidState`. */
  relay(pin: number, options: RelayOptions = {}): SwitchChannel {
    return this.#addChannel(new SwitchChannel(this.#host, "relay", pin, options));
  }

  /** An on/off output that is on for 2 s at most, and then rests for as long as it was on. */
  solenoid(pin: number, options: SwitchOptions = {}): SwitchChannel {
    return this.#addChannel(new SwitchChannel(this.#host, "solenoid", pin, options));
  }

  /** A dimmable output, on one of the board's hardware PWM pins. */
  pwm(pin: number, options: PwmOptions = {}): PwmChannel {
    return this.#addChannel(new PwmChannel(this.#host, pin, options));
  }

  /** A colour LED on three PWM pins. */
  rgb(options: RgbOptions): RgbChannel {
    return this.#addChannel(new RgbChannel(this.#host, options));
  }

  /** A hobby servo. On an Uno, it ends PWM on pins 9 and 10. */
  servo(pin: number, options: ServoOptions = {}): ServoChannel {
    return this.#addChannel(new ServoChannel(this.#host, pin, options));
  }

  /** A DC motor on an H-bridge, with a dead time between directions. */
  motor(options: MotorOptions): MotorChannel {
    return this.#addChannel(new MotorChannel(this.#host, options));
  }

  /** A step and direction driver, such as an A4988. It needs gridbench's firmware. */
  stepper(options: StepperOptions): StepperChannel {
    return this.#addChannel(new StepperChannel(this.#host, options));
  }

  /** A chain of 16-channel PWM drivers. It needs gridbench's firmware. */
  tlc5940(options: Tlc5940Options = {}): Tlc5940Channel {
    return this.#addChannel(new Tlc5940Channel(this.#host, options));
  }

  /** A WS2812 strip or matrix. */
  leds(pin: number, options: LedsOptions): Ws2812Channel {
    return this.#addChannel(new Ws2812Channel(this.#host, pin, options));
  }

  /** A vibration motor that plays named patterns. */
  haptic(pin: number, options: HapticOptions = {}): HapticChannel {
    return this.#addChannel(new HapticChannel(this.#host, pin, options));
  }

  /** A digital input; by default a button between the pin and ground. */
  button(pin: number, options: ButtonInputOptions = {}): ButtonInput {
    return this.#add(new ButtonInput(this.#host, pin, options), this.inputs);
  }

  /** `pin` is a name such as "A0", or the pin's number. */
  analogInput(pin: string | number, options: ChannelOptions = {}): AnalogInput {
    return this.#add(new AnalogInput(this.#host, pin, options), this.inputs);
  }

  /** Leaves a channel in its safe state, and frees its pins and timers, or an input's pin. */
  remove(part: Channel | ButtonInput | AnalogInput): void {
    const found = this.#parts.values().find((one) => one === part as object);
    if (!found) throw new UsageError(`Cannot remove "${part?.name}": it is not on this board`);
    found.makeSafe?.();
    this.#host.push(found, "ordered", (device) => this.#detach(found, device));
    if (this.#session.device?.ours === false) this.#claims.keepTimers(found);
    this.#forget(found);
  }

  /** Hears of each channel that is added, set or removed. Returns the function that stops it. */
  onChange(listener: (channel: Channel) => void): () => void {
    checkFunction("a listener", listener);
    this.#changeListeners.add(listener);
    return () => this.#changeListeners.delete(listener);
  }

  /** Hears of guards that stepped in, and of doubtful settings. Returns the function that stops. */
  onWarning(listener: (warning: string) => void): () => void {
    checkFunction("a listener", listener);
    this.#warningListeners.add(listener);
    return () => this.#warningListeners.delete(listener);
  }

  /** Connects if need be, and resolves when all that was set is done: pulses, fades and moves too. */
  flush(): Promise<void> {
    return this.#session.during(() => this.#session.queue.drained());
  }

  /** Sends what is due, then waits on the board's clock. Pulses, fades and moves go on meanwhile. */
  async sleep(duration: Duration): Promise<void> {
    const seconds = toSeconds(duration);
    await this.#session.during(async (signal) => {
      await this.#session.queue.settled();
      await sleep(this.link!.clock, seconds, signal);
    });
  }

  /** Records the edges that pins really make. What is set after this call happens in the trace. */
  async trace(
    pins: number | readonly number[],
    duration: Duration,
    options: { readonly onStart?: () => void } = {},
  ): Promise<Trace> {
    checkOptions("a trace", options, ["onStart"]);
    if (options.onStart !== undefined) checkFunction("onStart", options.onStart);
    const list = [...new Set([pins].flat())], seconds = toSeconds(duration);
    for (const pin of list) toPin(pin, "a pin to watch");
    checkTraceable(list, seconds);
    const knownHertz = list.reduce((sum, pin) => sum + (this.#hertzOf(pin) ?? 0), 0);
    return await this.#session.during((signal) =>
      tracePins(this.#session, { ...options, pins: list, seconds, knownHertz, signal })
    );
  }

  /** Measures a pin's PWM, once what was set has taken effect. `resolution` is in seconds. */
  async capture(
    pin: number,
    duration: Duration,
  ): Promise<PwmTiming & { clock: ClockKind; resolution: number }> {
    const seconds = toSeconds(duration);
    await this.sleep(Math.max(SETTLE_SECONDS, 1.5 / (this.#hertzOf(pin) ?? Infinity)));
    const trace = await this.trace(pin, seconds);
    return {
      ...analyseTrace(trace)[0],
      clock: this.link!.clock.kind,
      resolution: trace.resolution,
    };
  }

  /** @internal Lets `work` speak to the board itself, once all that is due has been carried out. */
  [WITH_DEVICE]<Result>(work: (device: FirmataDevice) => Promise<Result>): Promise<Result> {
    return this.#session.during(async () => {
      await this.#session.queue.settled();
      return await work(this.#session.device!);
    });
  }

  /** Drops whatever is queued, and makes every channel safe. The bytes leave before it returns. */
  allOff(): void {
    const { device, closed } = this.#session;
    if (closed) return;
    if (device?.ours) device.client.allOff();
    else if (device) {
      const messages = [...this.#attached].flatMap((part) => part[SAFE_MESSAGES]?.(device) ?? []);
      device.client.sendAtOnce(messages.flatMap((message) => device.onWire(message)));
    }
    for (const part of this.#parts) part.makeSafe?.();
  }

  /** Leaves every output safe, then closes the link. */
  async close(): Promise<void> {
    if (this.#session.closed) return;
    // Listeners hear of it only once the board is closed, so that none can turn an output on again.
    const listeners = new Set(this.#changeListeners);
    this.#changeListeners.clear();
    if (this.link || this.#session.connecting) this.allOff();
    await this.#session.close().finally(() => {
      for (const channel of this.channels) this.#tell(listeners, channel);
    });
  }

  /** A listener that throws must not cut short a pulse's end, a guard or the safe state. */
  #tell<News>(listeners: Set<(news: News) => void>, news: News): void {
    for (const listener of listeners) {
      try {
        listener(news);
      } catch (error) {
        this.#session.report(error);
      }
    }
  }

  #checkUsable(owner: object): void {
    this.#session.checkOpen();
    if (!this.#removed.has(owner)) return;
    throw new UsageError(`Cannot use "${(owner as Part).name}": it is no longer on the board`);
  }

  /** The frequency that a pin's PWM was asked to have. */
  #hertzOf(pin: number): number | undefined {
    return [...this.#parts].flatMap(({ pins }) => pins).find((use) => use.pin === pin)?.frequency;
  }

  #addChannel<Added extends Channel & Part>(channel: Added): Added {
    this.#add(channel, this.channels);
    this.#host.changed(channel);
    if (MOVING.includes(channel.kind) && channel.pins.some(({ pin }) => pin === LED_PIN)) {
      this.#host.warn(
        `${channel.kind} "${channel.name}" is on pin ${LED_PIN}, which an Arduino's bootloader ` +
          "blinks at every connection. No resistor holds it: use another pin",
      );
    }
    return channel;
  }

  #add<Added extends Part>(part: Added, list: object[]): Added {
    this.#session.checkOpen();
    this.#claims.claim(part, this.#session.device);
    this.#parts.add(part);
    list.push(part);
    this.#host.push(part, "setup", (device) => this.#attach(part, device));
    return part;
  }

  *#attach(part: Part, device: FirmataDevice): Steps {
    try {
      if (!this.#parts.has(part)) return this.#session.queue.cancel(part, { setup: true });
      this.#claims.check(part, device);
      for (const { pin } of part.pins) yield* learnPortOf(device, pin);
      this.#attached.add(part);
      yield* part[ATTACH](device);
    } catch (error) {
      this.#session.queue.cancel(part, { setup: true });
      this.#attached.delete(part);
      this.#forget(part);
      throw error;
    }
  }

  *#detach(part: Part, device: FirmataDevice): Steps {
    for (const step of part[DETACH]?.(device) ?? []) yield step;
    this.#attached.delete(part);
  }

  #forget(part: Part): void {
    this.#claims.release(part);
    this.#parts.delete(part);
    this.#removed.add(part);
    const channel = this.channels.find((one) => one === part as object);
    const list: object[] = channel ? this.channels : this.inputs;
    if (list.includes(part)) list.splice(list.indexOf(part), 1);
    if (channel) this.#host.changed(channel);
  }
}
