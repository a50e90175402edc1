import { checkFunction } from "../../base/checks.ts";
import { UsageError } from "../../base/errors.ts";
import { PING } from "../firmata/client.ts";
import type { FirmataDevice } from "../firmata/device.ts";
import type { Step, Steps } from "../firmata/steps.ts";
import type { PinProbe } from "../links/link.ts";
import type { BoardHost } from "./channel.ts";
import { DETACH } from "./part.ts";

/** Two of Firmata's sampling intervals, so that one whole sample is taken within it. */
const FRESH_SECONDS = 0.045;

/** A value that the board reports. */
export abstract class BoardInput<Value> {
  readonly #listeners = new Set<(value: Value) => void>();
  #value: Value;
  #live = false;
  #stopListening: (() => void) | undefined;

  /** @internal */
  constructor(protected readonly host: BoardHost, readonly name: string, value: Value) {
    this.#value = value;
  }

  /** What the board last reported. */
  get value(): Value {
    return this.#value;
  }

  /** Waits for a fresh report. */
  async read(): Promise<Value> {
    await this.host.sleep(FRESH_SECONDS);
    return this.#value;
  }

  /** Hears of each change. Returns the function that unsubscribes. */
  onChange(listener: (value: Value) => void): () => void {
    checkFunction("a listener", listener);
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** @internal */
  [Symbol.for("Deno.customInspect")](): string {
    return `${JSON.stringify(this.name)} ${this.#value}`;
  }

  /** @internal */
  [DETACH](): Step[] {
    this.#stopListening?.();
    return [];
  }

  /** @internal Whether its first value is in. That one is no change. */
  protected get live(): boolean {
    return this.#live;
  }

  /** @internal Asks for reports, and hands each one's data to `hear`. */
  protected *listen(
    { client }: FirmataDevice,
    request: number[],
    reportId: number,
    hear: (data: number[]) => void,
  ): Steps {
    this.#stopListening = client.on(reportId, (data) => {
      // A fault in the script's listener is the script's, and must not end the connection.
      try {
        hear(data);
      } catch (error) {
        this.host.report(error);
      }
    });
    yield request;
    yield PING;
    this.#live = true;
  }

  /** @internal */
  protected accept(value: Value, isChange = true): void {
    if (value === this.#value) return;
    this.#value = value;
    if (this.#live && isChange) { for (const listener of [...this.#listeners]) listener(value); }
  }

  /** @internal */
  protected probeOf({ link }: FirmataDevice): PinProbe {
    if (link.probe) return link.probe;
    throw new UsageError(
      `Cannot simulate "${this.name}" on ${link.name}: only an emulated board's inputs can be set`,
    );
  }
}
