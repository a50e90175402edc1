import { Worker } from "node:worker_threads";
import { UsageError } from "../../base/errors.ts";
import { messageOf } from "../faults.ts";
import type { Runs } from "./plan.ts";
import {
  type Batch,
  type Greeting,
  HEAP_MB,
  type Loaded,
  type Loss,
  OUT_OF_MEMORY,
  STATE,
  type SweepSettings,
  timedOut,
} from "./protocol.ts";

/** Left to itself, this part of the heap grows by some 50 MB a thread during a long sweep. */
const YOUNG_HEAP_MB = 12;
const LOAD_SECONDS = 60;
const WATCH_MS = 50;
/** How long a halted thread gets to hand over its results, and to close a device. */
const GRACE_MS = { plain: 250, withDevice: 5000 };

/** A thread times its own runs out where it can, so the watchdog gives it this much longer. */
const HEAD_START_SECONDS = 1;

/** Text tells why the thread will never reply. */
type Reply = Greeting | Batch | Loss | string;

/** One worker thread and its watchdog. After a `Loss` it is of no more use. */
export class Job {
  readonly #settings: SweepSettings;
  readonly #signal: AbortSignal;
  readonly #state = new Int32Array(new SharedArrayBuffer(4 * Object.keys(STATE).length));
  readonly #worker: Worker;
  #reply = Promise.withResolvers<Reply>();
  #timeoutSeconds = 0;
  #death: string | undefined;

  constructor(settings: SweepSettings, signal: AbortSignal) {
    this.#settings = settings;
    this.#signal = signal;
    this.#worker = new Worker(new URL("./seeds.worker.ts", import.meta.url), {
      workerData: { ...settings, state: this.#state },
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MB, maxYoungGenerationSizeMb: YOUNG_HEAP_MB },
    });
    const die = (why: string) => this.#reply.resolve(this.#death ??= why);
    this.#worker.on("message", (message) => this.#reply.resolve(message));
    this.#worker.on("exit", () => die("The script ended its own thread, as Deno.exit() does"));
    this.#worker.on("error", (error: Error & { code?: string }) =>
      die(
        error.code === "ERR_WORKER_OUT_OF_MEMORY" ? OUT_OF_MEMORY : messageOf(error),
      ));
  }

  /** Resolves once the script is loaded; to undefined on an interruption. */
  async load(): Promise<Loaded | undefined> {
    const greeting = await this.#watch(LOAD_SECONDS) as Greeting | string | undefined;
    if (typeof greeting === "object" && "scenario" in greeting) {
      this.#timeoutSeconds = greeting.timeoutSeconds;
      return greeting;
    }
    if (this.#signal.aborted) return undefined;
    if (typeof greeting === "object") throw new UsageError(greeting.problem);
    const why = greeting ?? `its top level did not finish in ${LOAD_SECONDS} s`;
    throw new UsageError(`Cannot load ${this.#settings.script}: ${why}`);
  }

  /** Resolves to undefined on an interruption that leaves no result. */
  async run(runs: Runs): Promise<Batch | Loss | undefined> {
    Atomics.store(this.#state, STATE.run, runs.start);
    this.#reply = Promise.withResolvers();
    if (this.#death) this.#reply.resolve(this.#death);
    this.#worker.postMessage(runs);
    const seconds = (this.#timeoutSeconds || Infinity) + HEAD_START_SECONDS;
    const reply = await this.#watch(seconds) as Batch | Loss | string | undefined;
    if (typeof reply === "object") return reply;
    const lostRun = Atomics.load(this.#state, STATE.run);
    if (reply !== undefined) return { lostRun, reason: reply };
    const partial = await this.#halt();
    return this.#signal.aborted ? partial : timedOut(lostRun, this.#timeoutSeconds);
  }

  close(): void {
    this.#worker.terminate();
  }

  /** Waits for the reply. Gives undefined on an interruption, or if one run takes `seconds`. */
  async #watch(seconds: number): Promise<Reply | undefined> {
    const gaveUp = Promise.withResolvers<undefined>();
    let run = Atomics.load(this.#state, STATE.run);
    let since = performance.now();
    const timer = setInterval(() => {
      const current = Atomics.load(this.#state, STATE.run);
      if (current !== run) [run, since] = [current, performance.now()];
      if (this.#signal.aborted || performance.now() - since >= seconds * 1000) {
        gaveUp.resolve(undefined);
      }
    }, WATCH_MS);
    return await Promise.race([this.#reply.promise, gaveUp.promise])
      .finally(() => clearInterval(timer));
  }

  /** Asks the thread to close what it opened, and to send the runs that it has finished. */
  async #halt(): Promise<Batch | undefined> {
    Atomics.store(this.#state, STATE.halt, 1);
    this.#worker.postMessage("halt");
    const grace = GRACE_MS[Atomics.load(this.#state, STATE.deviceOpen) ? "withDevice" : "plain"];
    const timer = setTimeout(() => this.#reply.resolve("No reply"), grace);
    const reply = await this.#reply.promise.finally(() => clearTimeout(timer));
    return typeof reply === "object" && "records" in reply ? reply : undefined;
  }
}
