import { checkOptions } from "../../base/checks.ts";
import { DeviceError, UsageError } from "../../base/errors.ts";
import { type Fraction, toFraction } from "../../base/units.ts";
import { PING } from "../firmata/client.ts";
import type { FirmataDevice } from "../firmata/device.ts";
import { Command, fromGroups, PinMode, Sysex, sysex } from "../firmata/protocol.ts";
import { setMode, type Step, type Steps } from "../firmata/steps.ts";
import type { BoardHost, ChannelOptions } from "./channel.ts";
import { BoardInput } from "./input.ts";
import { shown, toPin } from "./options.ts";
import { ATTACH, DETACH, LOCATE, type Part, type PinUse } from "./part.ts";

/** The emulated Uno's reference. */
const FULL_SCALE_VOLTS = 5;
/** Firmata's own analog messages have four bits for the channel. Higher ones go by sysex. */
const SHORT_CHANNELS = 16;
/** Firmata reports every 19 ms, unless another program has set it slower. */
const FIRST_REPORT_SECONDS = 2;

/** A voltage as a share of the board's reference, from 0 to 1. */
export class AnalogInput extends BoardInput<number> implements Part {
  /** Tells the inputs apart. */
  readonly kind = "analog";
  /** For a pin given by name, it is empty until the board has connected. */
  pins: readonly PinUse[] = [];
  #channel: number | undefined;

  /** Scripts get one from a `Board`. */
  constructor(host: BoardHost, pin: string | number, options: ChannelOptions) {
    checkOptions("an analog input", options, ["name"]);
    super(host, String(options.name ?? `analog ${pin}`), 0);
    if (typeof pin !== "string") {
      this.pins = [{ pin: toPin(pin), mode: PinMode.analog }];
    } else if (/^a\d{1,2}$/i.test(pin)) {
      this.#channel = Number(pin.slice(1));
    } else {
      throw new UsageError(`Cannot use ${shown(pin)} as an analog pin\nWrite it like "A0" or 14.`);
    }
  }

  /** Sets the voltage on an emulated board's pin. */
  simulate(value: Fraction): void {
    const volts = toFraction(value, `the value of "${this.name}"`) * FULL_SCALE_VOLTS;
    this.host.push(this, "level", (device) => {
      this.probeOf(device).setAnalog!(this.pins[0].pin, volts);
      return [];
    });
  }

  /** @internal */
  [LOCATE]({ analogChannels, firmware, link }: FirmataDevice): void {
    if (!analogChannels) {
      throw new UsageError(
        `Cannot use "${this.name}": ${firmware} on ${link.name} gives no map of its analog pins\n` +
          "Build it with analog inputs, or use StandardFirmata.",
      );
    }
    if (this.pins.length > 0) {
      this.#channel = analogChannels[this.pins[0].pin];
      return;
    }
    const pin = analogChannels.indexOf(this.#channel);
    if (pin < 0) {
      const names = analogChannels.flatMap((channel) => channel === undefined ? [] : `A${channel}`);
      throw new UsageError(
        `Cannot use A${this.#channel}: the board has no such pin\n` +
          `Its analog pins: ${names.join(", ") || "none"}.`,
      );
    }
    this.pins = [{ pin, mode: PinMode.analog }];
  }

  /** @internal */
  *[ATTACH](device: FirmataDevice): Steps {
    const [{ pin }] = this.pins, channel = this.#channel!;
    const top = 2 ** device.pins[pin].get(PinMode.analog)! - 1;
    yield* setMode(device, pin, PinMode.analog);
    const short = channel < SHORT_CHANNELS;
    let reported = false;
    const hear = (data: number[]) => {
      if (!short && data[0] !== channel) return;
      const counts = fromGroups(short ? data : data.slice(1));
      // Its first value is no change, however late it comes.
      this.accept(counts / top, reported);
      reported = true;
    };
    const reportId = short ? Command.analog + channel : Sysex.extendedAnalog;
    yield* this.listen(device, this.#request(true), reportId, hear);
    // Pings, and not a hold, so that no wait of the script's ends before there is a value.
    const deadline = this.host.now() + FIRST_REPORT_SECONDS;
    while (!reported && this.host.now() < deadline) yield PING;
    if (reported) return;
    for (const step of this[DETACH]()) yield step;
    throw new DeviceError(
      `Cannot read "${this.name}": ${device.firmware} on ${device.link.name} sends no value ` +
        `for A${channel}\nUse another analog pin.`,
    );
  }

  /** @internal */
  override [DETACH](): Step[] {
    return [...super[DETACH](), this.#request(false)];
  }

  #request(reports: boolean): number[] {
    const channel = this.#channel!;
    return channel < SHORT_CHANNELS
      ? [Command.reportAnalog + channel, +reports]
      : sysex(Sysex.extendedReportAnalog, channel, +reports);
  }
}
