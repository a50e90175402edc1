import type { Channel, ChannelHost, ChannelOptions } from "../channels/channel.ts";
import { PwmChannel } from "../channels/pwm.ts";
import { RelayChannel, type RelayOptions } from "../channels/relay.ts";
import { ServoChannel, type ServoOptions } from "../channels/servo.ts";
import { UsageError } from "../errors.ts";
import { FirmataClient } from "../firmata/client.ts";
import { type ClockKind, sleep } from "../links/clock.ts";
import type { Link } from "../links/link.ts";
import { type Duration, toSeconds } from "../units.ts";
import { PwmAnalyser, type PwmTiming } from "../waveform/analyser.ts";
import { CommandQueue } from "./command_queue.ts";
import { PinClaims } from "./pin_claims.ts";

/** Longer than a servo's frame, so that no pulse begun at an older setting is measured. */
const SETTLE_SECONDS = 0.025;

/** A Firmata board and its output channels. It connects when it is first needed. */
export class Board {
  readonly channels: Channel[] = [];
  /** Told of a failure that no `await` was there to receive. The next one also throws it. */
  onError: ((error: unknown) => void) | undefined;
  readonly #open: () => Promise<Link>;
  readonly #queue = new CommandQueue(() => this.#connect());
  readonly #claims = new PinClaims();
  readonly #listeners = new Set<(channel: Channel) => void>();
  #connecting: Promise<FirmataClient> | undefined;
  #client: FirmataClient | undefined;
  #unseenFailure: unknown;
  #closed = false;

  readonly #host: ChannelHost = {
    now: () => this.link?.clock.now() ?? 0,
    cancel: (owner) => this.#queue.cancel(owner),
    changed: (channel) => this.#listeners.forEach((listener) => listener(channel)),
    push: (command) => {
      if (this.#closed) throw new UsageError(`Cannot use ${this.device}: the board is closed`);
      this.#queue.push(command);
      // Unpaced emulated time moves only while the script waits, which keeps runs repeatable.
      if (this.link?.clock.realTime !== false) this.#flushInBackground();
    },
  };

  constructor(readonly device: string, open: () => Promise<Link>) {
    this.#open = open;
  }

  /** Undefined until it has connected. */
  get link(): Link | undefined {
    return this.#client?.link;
  }

  /** The sketch's name; undefined until it has connected. */
  get firmware(): string | undefined {
    return this.#client?.firmware;
  }

  pwm(pin: number, options: ChannelOptions = {}): PwmChannel {
    return this.#add(new PwmChannel(this.#host, pin, options));
  }

  relay(pin: number, options: RelayOptions = {}): RelayChannel {
    return this.#add(new RelayChannel(this.#host, pin, options));
  }

  servo(pin: number, options: ServoOptions = {}): ServoChannel {
    return this.#add(new ServoChannel(this.#host, pin, options));
  }

  /** Hears of each channel that is added or set. Returns the function that unsubscribes. */
  onChange(listener: (channel: Channel) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Connects if need be, and resolves when the board has carried out all that was set. */
  async flush(): Promise<void> {
    const failure = this.#unseenFailure;
    this.#unseenFailure = undefined;
    if (failure) throw failure;
    await this.#queue.flush();
  }

  /** Flushes, then waits on the board's clock. */
  async sleep(duration: Duration): Promise<void> {
    const seconds = toSeconds(duration);
    await this.flush();
    await sleep(this.link!.clock, seconds);
  }

  /** Measures a pin from the edges that it really makes. */
  async capture(pin: number, duration: Duration): Promise<PwmTiming & { clock: ClockKind }> {
    const seconds = toSeconds(duration);
    await this.sleep(SETTLE_SECONDS);
    const { probe, clock } = this.link!;
    if (!probe) {
      throw new UsageError(`Cannot capture on ${this.device}: only emulated pins can be watched`);
    }
    if (!Number.isInteger(pin) || pin < 0 || pin >= probe.pinCount) {
      throw new UsageError(
        `Cannot capture pin ${pin}: the board has pins 0 to ${probe.pinCount - 1}`,
      );
    }
    const analyser = new PwmAnalyser();
    analyser.change(clock.now(), probe.level(pin));
    const stop = probe.watch(pin, (time, high) => analyser.change(time, high));
    await sleep(clock, seconds);
    stop();
    return { ...analyser.result(), clock: clock.kind };
  }

  /** Drops whatever is queued, and puts every channel in its safe state. */
  allOff(): void {
    for (const channel of this.channels) channel.makeSafe();
  }

  /** Leaves every output safe, then closes the link. */
  async close(): Promise<void> {
    if (this.#closed) return;
    const client = await this.#connecting?.catch(() => undefined);
    if (client) this.allOff();
    this.#closed = true;
    try {
      if (client) await this.#queue.flush();
    } finally {
      await client?.disconnect();
      await client?.link.close();
    }
  }

  #add<Added extends Channel>(channel: Added): Added {
    this.#claims.claim(channel, this.#client);
    this.channels.push(channel);
    this.#host.push({
      owner: this,
      run: async (client) => {
        this.#claims.confirm(channel, client, () => {
          this.channels.splice(this.channels.indexOf(channel), 1);
          this.#queue.cancel(channel);
        });
        await channel.attach(client);
      },
    });
    this.#host.changed(channel);
    return channel;
  }

  #connect(): Promise<FirmataClient> {
    return this.#connecting ??= (async () => {
      const client = new FirmataClient(await this.#open());
      await client.connect().catch(async (error) => {
        await client.disconnect();
        await client.link.close();
        throw error;
      });
      return this.#client = client;
    })();
  }

  #watched: Promise<void> | undefined;

  #flushInBackground(): void {
    const flushed = this.#queue.flush();
    if (flushed === this.#watched) return;
    this.#watched = flushed;
    flushed.catch((error) => {
      this.#unseenFailure = error;
      this.onError?.(error);
    });
  }
}
