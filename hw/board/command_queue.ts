import type { FirmataClient } from "../firmata/client.ts";
import { sleep } from "../links/clock.ts";

export interface QueuedCommand {
  run(client: FirmataClient): Promise<void>;
  /** Commands of one owner keep their order. */
  readonly owner: object;
  /** A level: it replaces its owner's last queued command, if that is a level too. */
  readonly level?: boolean;
  /** How long the owner's next command waits after this one. Other owners carry on. */
  readonly holdSeconds?: number;
}

/** Lets scripts set outputs synchronously: commands wait here until the link can take them. */
export class CommandQueue {
  readonly #client: () => Promise<FirmataClient>;
  readonly #waiting = new Set<QueuedCommand>();
  readonly #newest = new Map<object, QueuedCommand>();
  readonly #heldUntil = new Map<object, number>();
  #wake = new AbortController();
  #draining: Promise<void> | undefined;

  constructor(client: () => Promise<FirmataClient>) {
    this.#client = client;
  }

  push(command: QueuedCommand): void {
    const last = this.#newest.get(command.owner);
    if (command.level && last?.level) this.#waiting.delete(last);
    this.#newest.set(command.owner, command);
    this.#waiting.add(command);
    this.#wake.abort();
  }

  /** Forgets what an owner has queued, and ends its hold. */
  cancel(owner: object): void {
    for (const command of this.#waiting) if (command.owner === owner) this.#waiting.delete(command);
    this.#heldUntil.delete(owner);
  }

  /** Resolves when the board has carried out every queued command. */
  flush(): Promise<void> {
    return this.#draining ??= this.#drain();
  }

  async #drain(): Promise<void> {
    try {
      const client = await this.#client();
      const { clock } = client.link;
      const heldFor = (owner: object) => (this.#heldUntil.get(owner) ?? 0) - clock.now();
      do {
        const next = this.#waiting.values().find(({ owner }) => heldFor(owner) <= 0);
        if (next) {
          this.#waiting.delete(next);
          await next.run(client);
          if (next.holdSeconds) this.#heldUntil.set(next.owner, clock.now() + next.holdSeconds);
        } else if (this.#waiting.size > 0) {
          const holds = [...this.#heldUntil.keys()].map(heldFor).filter((seconds) => seconds > 0);
          this.#wake = new AbortController();
          await sleep(clock, Math.max(1e-6, Math.min(1, ...holds)), this.#wake.signal);
        }
        if (this.#waiting.size === 0) await client.sync();
      } while (this.#waiting.size > 0);
    } finally {
      this.#draining = undefined;
    }
  }
}
