import { DeviceError, UsageError } from "../../base/errors.ts";
import { connect } from "../firmata/connect.ts";
import type { FirmataDevice } from "../firmata/device.ts";
import type { Link } from "../links/link.ts";
import { CommandQueue } from "./command_queue.ts";
import { armWatchdog, DISARM_WATCHDOG, WATCHDOG_SECONDS } from "./watchdog.ts";

export interface SessionOwner {
  /** The device as the user named it. */
  readonly device: string;
  readonly onError: ((error: unknown) => void) | undefined;
  allOff(): void;
}

/** One connection to a board: it connects when needed, runs the queue and routes failures. */
export class Session {
  readonly queue = new CommandQueue();
  /** Undefined until it has connected. */
  device: FirmataDevice | undefined;
  closed = false;
  readonly #owner: SessionOwner;
  readonly #open: () => Promise<Link>;
  /** One for each call that the script is awaiting. Aborting it fails that call. */
  readonly #waiters = new Set<AbortController>();
  #running: Promise<void> | undefined;
  #stepping: Promise<void> | undefined;
  #stopHeartbeat: (() => void) | undefined;
  #unseen: unknown;
  #reported: unknown;

  constructor(owner: SessionOwner, open: () => Promise<Link>) {
    this.#owner = owner;
    this.#open = open;
  }

  get connecting(): boolean {
    return !this.device && this.#running !== undefined;
  }

  checkOpen(): void {
    if (this.closed) throw this.#closedError();
  }

  /** Has the queue carried out, if time passes by itself or the script is waiting. */
  kick(): void {
    if (!this.#running && this.#wanted) this.#running = this.#run();
  }

  /** Runs the queue while `work` lasts. A failure of the board meanwhile is thrown from here. */
  async during<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    this.checkOpen();
    this.#throwUnseen();
    if (this.device?.client.failure) throw this.device.client.failure;
    return await this.#wait(work);
  }

  /** Tells the script once: by a call that it awaits, else by `onError`, else by its next call. */
  report(error: unknown): void {
    const waiters = [...this.#waiters].filter(({ signal }) => !signal.aborted);
    const known = error === this.#reported;
    this.#reported = error;
    for (const waiter of waiters) waiter.abort(error);
    // Once it is closing, a step that finds the link gone is no news.
    if (waiters.length > 0 || known || this.closed) return;
    if (this.#owner.onError) this.#owner.onError(error);
    else this.#unseen ??= error;
  }

  /** Waits until the board has carried out what is due, then closes the link. */
  async close(): Promise<void> {
    this.closed = true;
    for (const waiter of this.#waiters) waiter.abort(this.#closedError());
    if (this.connecting) await this.#running;
    const { device } = this;
    if (!device) return;
    try {
      if (device.ours) this.queue.mark(() => [DISARM_WATCHDOG]);
      if (!device.client.failure) await this.#wait(() => this.queue.settled());
      this.#throwUnseen();
    } finally {
      this.queue.clear();
      this.#stopHeartbeat?.();
      await device.client.close();
    }
  }

  /** Unpaced emulated time moves only while the script waits, which keeps runs repeatable. */
  get #wanted(): boolean {
    const waited = this.#waiters.size > 0;
    return !this.queue.empty && (waited || this.device?.link.clock.realTime !== false);
  }

  async #wait<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    const waiter = new AbortController(), { signal } = waiter;
    const failed = Promise.withResolvers<never>();
    signal.addEventListener("abort", () => failed.reject(signal.reason));
    this.#waiters.add(waiter);
    try {
      const working = work(signal);
      this.kick();
      return await Promise.race([failed.promise, working]);
    } finally {
      this.#waiters.delete(waiter);
      if (this.#waiters.size === 0 && this.device?.link.clock.realTime === false) {
        this.queue.wake();
        // The step that has begun must end, or emulated time would pass behind the script's back.
        await this.#stepping?.catch(() => {});
      }
    }
  }

  async #run(): Promise<void> {
    try {
      // The caller's own synchronous code goes on first, so its levels replace each other.
      const device = await (this.device ?? this.#connect());
      while (this.#wanted) {
        await (this.#stepping = this.queue.step(device)).catch((error) => this.report(error));
        if (device.client.failure) this.#abandon(device.client.failure);
      }
    } catch (error) {
      this.report(error);
    } finally {
      this.#running = undefined;
    }
  }

  async #connect(): Promise<FirmataDevice> {
    const device = await connect(await this.#open());
    this.#stopHeartbeat = await armWatchdog(device, () => this.#tripped()).catch(async (error) => {
      await device.client.close();
      throw error;
    });
    device.client.onFailure = (error) => this.#abandon(error);
    return this.device = device;
  }

  /** Without the heartbeat, a board that can still run makes its own outputs safe. */
  #abandon(error: unknown): void {
    this.#stopHeartbeat?.();
    this.#stopHeartbeat = undefined;
    this.queue.clear();
    this.report(error);
  }

  #tripped(): void {
    if (this.closed) return;
    this.#owner.allOff();
    this.report(
      new DeviceError(
        `The watchdog of ${this.#owner.device} has turned every output off: ` +
          `it heard nothing for ${WATCHDOG_SECONDS} s\n` +
          "Was this process suspended, or the link stalled? Set the outputs again to go on.",
      ),
    );
  }

  #throwUnseen(): void {
    const error = this.#unseen;
    this.#unseen = undefined;
    if (error) throw error;
  }

  #closedError(): UsageError {
    return new UsageError(`Cannot use ${this.#owner.device}: the board is closed`);
  }
}
