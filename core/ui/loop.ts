import { checkKeys } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";

/** Time in seconds. A link's clock is one, so a loop can run on emulated time. */
export interface LoopClock {
  /** The time since any fixed moment. */
  now(): number;
  /** Calls back once, and returns the function that cancels. */
  after(seconds: number, callback: () => void): () => void;
}

/** How often a `Loop` ticks, and what it calls. */
export interface LoopOptions {
  /** Where the time comes from, since the game half has no clock of its own. */
  readonly clock: LoopClock;
  /** Ticks a second; 60 by default. */
  readonly rate?: number;
  /** Advances the world by one step of `seconds`. The count starts at 1. */
  readonly tick?: (step: { count: number; seconds: number }) => void;
  /** Called once a frame, after its ticks. */
  readonly beforeRender?: () => void;
  /** Called last in each frame, once however many ticks it had. */
  readonly render?: () => void;
}

/** After a longer stall, such as a suspended process, the missed ticks are dropped. */
const MOST_CATCH_UP_SECONDS = 0.25;

/** Ticks at a fixed rate however long frames take: a late frame runs several ticks, and one render. */
export class Loop {
  readonly #options: LoopOptions;
  readonly #rate: number;
  #ticks = 0;
  #stop: (() => void) | undefined;

  /** The loop does not tick until it is run. */
  constructor(options: LoopOptions) {
    checkKeys("option", options, ["clock", "rate", "tick", "beforeRender", "render"]);
    const { rate = 60, clock } = options;
    if (!(rate > 0 && rate <= 10_000)) {
      throw new InputError(
        `Cannot tick ${rate} times a second: give more than 0, and 10,000 at most`,
      );
    }
    if (!clock) {
      throw new InputError("Cannot make a loop without a clock\nGive one, or use terminal.loop.");
    }
    this.#options = options;
    this.#rate = rate;
  }

  /** How many ticks there have been. */
  get ticks(): number {
    return this.#ticks;
  }

  /** Runs until `stop`, or until a hook throws. */
  run(): Promise<void> {
    if (this.#stop) throw new InputError("Cannot run the loop: it is running");
    const { clock, tick, beforeRender, render } = this.#options;
    const { promise, resolve, reject } = Promise.withResolvers<void>();
    const rate = this.#rate, start = clock.now();
    let passed = 0, cancel = () => {};
    const stop = this.#stop = () => {
      this.#stop = undefined;
      cancel();
      resolve();
    };
    const running = () => this.#stop === stop;
    const frame = () => {
      try {
        // The margin keeps rounding from putting off a tick that is due exactly now.
        const due = Math.floor((clock.now() - start) * rate + 1e-6);
        passed = Math.max(passed, due - Math.ceil(MOST_CATCH_UP_SECONDS * rate));
        for (; passed < due && running(); passed++) {
          const count = ++this.#ticks;
          tick?.({ count, seconds: 1 / rate });
        }
        if (running()) beforeRender?.();
        if (running()) render?.();
        if (running()) {
          cancel = clock.after(Math.max(0, start + (passed + 1) / rate - clock.now()), frame);
        }
      } catch (error) {
        reject(error);
        stop();
      }
    };
    cancel = clock.after(0, frame);
    return promise;
  }

  /** Ends the loop. It may be called from within a tick. */
  stop(): void {
    this.#stop?.();
  }
}
