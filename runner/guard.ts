// Stops a scenario that hangs, and keeps its stray errors from ending the process.
import { AsyncLocalStorage } from "node:async_hooks";
import { setImmediate as nextTask } from "node:timers/promises";
import { Script } from "node:vm";
import { wallClock } from "../hw/links/clock.ts";
import type { Bench } from "./bench.ts";

export interface GuardOptions {
  /** On the wall clock; 0 is no limit. */
  readonly timeoutSeconds: number;
  /** Called once the scenario's first stretch is over, if it gave a promise. */
  readonly onWaiting?: (timeoutSeconds: number) => void;
  /** Called often while the scenario works; it may throw to stop it. */
  readonly check?: () => void;
  /** Hears of an error from what the scenario left running after its end. */
  readonly onLateError?: (error: unknown) => void;
}

export class TimeoutError extends Error {
  override readonly name = "TimeoutError";
  constructor(seconds: number) {
    super(
      `Cannot finish the scenario within ${seconds} s\n` +
        `If it needs longer, pass --timeout, or { timeout: "5min" } after its name.`,
    );
  }
}

type ErrorSink = (error: unknown) => void;

/**
 * Who hears of a scenario's stray errors. Deno holds a store until its next full collection, so
 * an owner lets go of its scenario at the end, or a sweep's heap would fill with finished games.
 */
interface Owner {
  hear: ErrorSink | undefined;
}

/** Follows a scenario through its promises and timers, so that an error finds its own scenario. */
const owners = new AsyncLocalStorage<Owner>();
let running: Owner | undefined;
let listening = false;

/** A timer's error reaches the "error" event without its context, so it is caught on the way. */
function routeTimerErrors(name: "setTimeout" | "setInterval"): void {
  const routed = new Proxy(globalThis[name], {
    apply(start, self, [callback, ...rest]) {
      const owner = owners.getStore();
      if (!owner || typeof callback !== "function") return start.call(self, callback, ...rest);
      const timer = start.call(self, function (this: unknown, ...args: unknown[]) {
        try {
          callback.apply(this, args);
        } catch (error) {
          clearInterval(timer);
          owner.hear?.(error);
        }
      }, ...rest);
      return timer;
    },
  });
  Reflect.set(globalThis, name, routed);
}

function listenForStrayErrors(): void {
  if (listening) return;
  listening = true;
  const route = (event: Event, error: unknown) => {
    const owner = owners.getStore() ?? running;
    if (!owner) return;
    event.preventDefault();
    owner.hear?.(error);
  };
  addEventListener("error", (event) => route(event, event.error));
  addEventListener("unhandledrejection", (event) => route(event, event.reason));
  routeTimerErrors("setTimeout");
  routeTimerErrors("setInterval");
}

const SLOT = "gridbench.stretch";
const CALL_SLOT = new Script(`globalThis[Symbol.for("${SLOT}")]()`);
const MOST_MILLISECONDS = 2 ** 31 - 1;
/** Lets `checkOnActivity` come first where it can, because its error has the script's line. */
const HEAD_START_MILLISECONDS = 200;

/** Only code entered through `vm` can be stopped from outside, and only until it first awaits. */
function callWithin(seconds: number, work: () => unknown): unknown {
  if (seconds === 0) return work();
  Reflect.set(globalThis, Symbol.for(SLOT), work);
  const timeout = Math.min(Math.ceil(seconds * 1000) + HEAD_START_MILLISECONDS, MOST_MILLISECONDS);
  try {
    return CALL_SLOT.runInThisContext({ timeout, displayErrors: false });
  } catch (error) {
    throw Object(error).code === "ERR_SCRIPT_EXECUTION_TIMEOUT" ? new TimeoutError(seconds) : error;
  }
}

/** A loop that never yields lets no timer fire, but it mostly plays the game or sets a channel. */
function checkOnActivity(bench: Bench, check: () => void): void {
  bench.events.on("game", (game) => game.on("action", check));
  bench.events.on("board", (board) => board.onChange(check));
}

export class Guard {
  readonly #options: GuardOptions;
  readonly #bench: Bench;
  readonly #onError: ErrorSink;
  readonly #owner: Owner;
  #working = true;
  #cancelTimer = () => {};
  readonly #makeSafe = () => this.#bench.makeSafe();

  /** `onError` hears of the timeout and of each stray error. */
  constructor(bench: Bench, options: GuardOptions, onError: ErrorSink) {
    this.#bench = bench;
    this.#options = options;
    this.#onError = onError;
    this.#owner = { hear: onError };
  }

  async run(body: (bench: Bench) => unknown): Promise<void> {
    const { timeoutSeconds: seconds, onWaiting, check } = this.#options;
    listenForStrayErrors();
    running = this.#owner;
    // A script may call Deno.exit with its outputs on.
    addEventListener("unload", this.#makeSafe);
    const deadline = wallClock.now() + (seconds || Infinity);
    checkOnActivity(this.#bench, () => {
      if (!this.#working || owners.getStore() !== this.#owner) return;
      if (wallClock.now() > deadline) throw new TimeoutError(seconds);
      check?.();
    });
    if (seconds > 0) {
      this.#cancelTimer = wallClock.after(seconds, () => this.#onError(new TimeoutError(seconds)));
    }
    const outcome = owners.run(this.#owner, callWithin, seconds, () => body(this.#bench));
    // To learn whether it is settled would take an await, and the scenario could freeze first.
    if (outcome instanceof Promise) onWaiting?.(seconds);
    await outcome;
  }

  /** The scenario's own work is over, and must not be stopped while it is cleaned up. */
  closing(): void {
    this.#working = false;
    this.#cancelTimer();
  }

  async end(): Promise<void> {
    // A rejection that nobody handles is announced only at the end of the task.
    await nextTask();
    this.#owner.hear = this.#options.onLateError;
    if (running === this.#owner) running = undefined;
    removeEventListener("unload", this.#makeSafe);
  }
}
