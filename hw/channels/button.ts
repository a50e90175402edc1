import { checkFunction, checkOptions } from "../../base/checks.ts";
import { UsageError } from "../../base/errors.ts";
import { type Duration, toSeconds } from "../../base/units.ts";
import type { FirmataDevice } from "../firmata/device.ts";
import { Command, fromGroups, PinMode } from "../firmata/protocol.ts";
import { setMode, type Steps } from "../firmata/steps.ts";
import type { BoardHost, ChannelOptions } from "./channel.ts";
import { BoardInput } from "./input.ts";
import { toFlag, toPin } from "./options.ts";
import { ATTACH, type Part, type PinUse } from "./part.ts";

/** What `board.button` takes. */
export interface ButtonInputOptions extends ChannelOptions {
  /** Uses the chip's own pull-up resistor: true by default. */
  readonly pullUp?: boolean;
  /** Its value is true while the pin is low: by default, with a pull-up. */
  readonly activeLow?: boolean;
  /** How long after a change the contacts may bounce unheard: "20ms" by default. */
  readonly debounce?: Duration;
}

/** The time for a report to arrive, with room to spare. */
const REPORT_SECONDS = 0.01;
const MOST_WAITING = 1024;

/** A digital input. Its value is true while it is pressed. */
export class ButtonInput extends BoardInput<boolean> implements Part {
  /** Tells the inputs apart. */
  readonly kind = "button";
  /** Its one pin, with the mode that it needs. */
  readonly pins: readonly PinUse[];
  readonly #pullUp: boolean;
  readonly #activeLow: boolean;
  readonly #debounce: number;
  /** Owns the wait for the contacts to settle. */
  readonly #bouncing = {};
  #reported = false;

  /** Scripts get one from a `Board`. */
  constructor(host: BoardHost, readonly pin: number, options: ButtonInputOptions) {
    checkOptions("a button", options, ["name", "pullUp", "activeLow", "debounce"]);
    super(host, String(options.name ?? `button ${toPin(pin)}`), false);
    this.pins = [{ pin: toPin(pin), mode: PinMode.input }];
    this.#pullUp = toFlag(options.pullUp ?? true, "pullUp");
    this.#activeLow = toFlag(options.activeLow ?? this.#pullUp, "activeLow");
    this.#debounce = toSeconds(options.debounce ?? "20ms");
  }

  /** Returns the function that unsubscribes. */
  onPress(listener: () => void): () => void {
    checkFunction("a listener", listener);
    return this.onChange((pressed) => pressed && listener());
  }

  /** Holds or releases an emulated board's button. Each call lasts long enough to be heard. */
  simulate(pressed: boolean): void {
    const high = toFlag(pressed, `the state of "${this.name}"`) !== this.#activeLow;
    if (this.host.backlog(this) >= MOST_WAITING) {
      throw new UsageError(
        `Cannot simulate "${this.name}": ${MOST_WAITING} changes are waiting\nAwait board.flush().`,
      );
    }
    this.host.push(this, "ordered", (device) => {
      this.probeOf(device).setInput!(this.pin, high);
      return [{ hold: this.#debounce + REPORT_SECONDS }];
    });
  }

  /** Presses and releases an emulated board's button. */
  simulatePress(): void {
    this.simulate(true);
    this.simulate(false);
  }

  /** @internal */
  *[ATTACH](device: FirmataDevice): Steps {
    const { pin } = this, port = pin >> 3;
    const hasMode = this.#pullUp && device.pins[pin].has(PinMode.pullUp);
    yield* setMode(device, pin, hasMode ? PinMode.pullUp : PinMode.input);
    // Before protocol 2.5, writing to an input is what sets its pull-up.
    if (!hasMode) yield device.digitalWrite(pin, this.#pullUp);
    // Older firmware reports a port only once it is not all low.
    this.#hear(false);
    yield* this.listen(
      device,
      [Command.reportDigital + port, 1],
      Command.digitalPort + port,
      (levels) => this.#hear((fromGroups(levels) >> (pin & 7) & 1) === 1),
    );
  }

  #hear(high: boolean): void {
    this.#reported = high !== this.#activeLow;
    if (this.#reported === this.value || this.host.backlog(this.#bouncing) > 0) return;
    if (this.live && this.#debounce > 0) {
      this.host.push(this.#bouncing, "background", () => this.#waitOutBounces());
    }
    this.accept(this.#reported);
  }

  *#waitOutBounces(): Steps {
    for (yield { hold: this.#debounce }; this.#reported !== this.value;) {
      this.accept(this.#reported);
      yield { hold: this.#debounce };
    }
  }
}
