// The last resort against a loop that never yields, once it has begun after an `await`. Nothing in
// the process can stop that, and no timer or signal listener runs during it. A second thread can
// still see it, and replace the process.
import { interruption } from "../interruption.ts";

/** The variable that names the file in which a successor finds its `Handover`. */
export const HANDOVER_VARIABLE = "GRIDBENCH_HANDOVER";

const START_MILLISECONDS = 10_000;

export interface Handover<Note> {
  readonly interrupted: boolean;
  readonly notes: Note[];
}

export type Order =
  | { type: "start"; signals: Int32Array; ready: Int32Array; successor?: string[] }
  | { type: "note"; note: unknown }
  | { type: "limit"; seconds: number }
  | { type: "alive" };

export class Watchdog<Note = never> {
  readonly #stop = new AbortController();
  /** Counts the signals to stop. The worker writes it, so a busy script can still read it. */
  readonly #signals = new Int32Array(new SharedArrayBuffer(4));
  readonly #ready = new Int32Array(new SharedArrayBuffer(4));
  readonly #unsent: Order[];
  #worker: Worker | undefined;

  /** `successor` is the command that carries on. Without one, a stuck process just ends. */
  constructor(successor?: string[]) {
    this.#unsent = [{ type: "start", signals: this.#signals, ready: this.#ready, successor }];
  }

  /** Aborts on Ctrl-C, from the first `watch` on. Until then Ctrl-C simply ends the process. */
  get signal(): AbortSignal {
    return this.#stop.signal;
  }

  /** Steps in if the thread is stuck after `seconds` (0 is never), or after Ctrl-C. */
  readonly watch = (seconds: number): void => {
    // A thread takes as long to start as a short game takes to run, so it starts only when needed.
    if (!this.#worker) {
      this.start();
      interruption().onabort = () => this.#stop.abort();
    }
    this.#send({ type: "limit", seconds });
  };

  /** Starts the thread, for a caller that listens for signals itself and sets no time limit. */
  start(): void {
    this.#worker = new Worker(new URL("./watchdog.worker.ts", import.meta.url), { type: "module" });
    // The thread asks whether this one is alive, and only a free event loop answers.
    this.#worker.onmessage = () => this.#send({ type: "alive" });
    this.#send({ type: "limit", seconds: 0 });
    // A Ctrl-C that came before the thread listens would be lost on a busy script.
    Atomics.wait(this.#ready, 0, 0, START_MILLISECONDS);
  }

  /** Lets `check` pass again. */
  forgetSignals(): void {
    Atomics.store(this.#signals, 0, 0);
  }

  /** Throws after Ctrl-C, for a script that is too busy to hear of it. */
  readonly check = (): void => {
    if (Atomics.load(this.#signals, 0) === 0) return;
    this.#stop.abort();
    throw new Error("Interrupted");
  };

  /** Lifts the time limit. */
  rest(): void {
    if (this.#worker) this.#send({ type: "limit", seconds: 0 });
  }

  /** Adds to what the successor will be told. */
  note(note: Note): void {
    this.#send({ type: "note", note });
  }

  #send(order: Order): void {
    this.#unsent.push(order);
    if (this.#worker) { for (const next of this.#unsent.splice(0)) this.#worker.postMessage(next); }
  }
}

/** What a stuck process left for this one, if that is how this one began. */
export function takeHandover<Note>(): Handover<Note> | undefined {
  const path = Deno.env.get(HANDOVER_VARIABLE);
  if (!path) return undefined;
  Deno.env.delete(HANDOVER_VARIABLE);
  const handover = JSON.parse(Deno.readTextFileSync(path));
  Deno.removeSync(path);
  return handover;
}
