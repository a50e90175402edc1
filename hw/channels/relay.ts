import type { FirmataClient } from "../firmata/client.ts";
import { Command, PinMode } from "../firmata/protocol.ts";
import { type Duration, toSeconds } from "../units.ts";
import { Channel, type ChannelHost, type ChannelOptions } from "./channel.ts";
import type { SwitchState } from "./state.ts";

export interface RelayOptions extends ChannelOptions {
  /** The relay closes when its pin is low, as on most relay modules. */
  readonly activeLow?: boolean;
}

export class RelayChannel extends Channel<SwitchState> {
  readonly #activeLow: boolean;

  constructor(host: ChannelHost, readonly pin: number, options: RelayOptions) {
    super(
      host,
      [{ pin, mode: PinMode.output }],
      { kind: "relay", on: false, switches: 0 },
      options,
    );
    this.#activeLow = options.activeLow ?? false;
  }

  set(on: boolean): void {
    this.#switch(on);
  }

  on(): void {
    this.#switch(true);
  }

  off(): void {
    this.#switch(false);
  }

  /** On for a time, then off. */
  pulse(duration: Duration = "100ms"): void {
    this.#switch(true, toSeconds(duration));
    this.#switch(false);
  }

  override async attach(client: FirmataClient): Promise<void> {
    await client.send([Command.digitalPin, this.pin, +this.#activeLow]);
    await client.setMode(this.pin, PinMode.output);
    await client.writeDigital(this.pin, this.#activeLow);
  }

  override makeSafe(): void {
    this.host.cancel(this);
    this.off();
  }

  #switch(on: boolean, holdSeconds = 0): void {
    const switches = this.state.switches + (on === this.state.on ? 0 : 1);
    const run = (client: FirmataClient) => client.writeDigital(this.pin, on !== this.#activeLow);
    this.update({ on, switches }, { run, holdSeconds });
  }
}
