import { PING } from "../firmata/client.ts";
import type { FirmataDevice } from "../firmata/device.ts";
import type { CommandKind, QueuedCommand, Step } from "../firmata/steps.ts";
import { sleep } from "../links/clock.ts";

interface Entry {
  readonly owner: object;
  readonly kind: CommandKind | "drained";
  readonly command: QueuedCommand;
  readonly serial: number;
  steps?: Iterator<Step, unknown, number[]>;
  reply: number[];
  heldUntil: number;
}

/**
 * Lets scripts set outputs synchronously: commands wait here until the link can take them. They
 * go in the order given, except that while one holds, only its own owner's wait behind it.
 */
export class CommandQueue {
  readonly #lanes = new Map<object, Entry[]>();
  #serial = 0;
  /** Levels up to this one come before a mark, so a later level must not replace them. */
  #sealed = 0;
  #wake: AbortController | undefined;

  push(owner: object, kind: Entry["kind"], command: QueuedCommand): void {
    const lane = this.#lanes.get(owner) ?? [];
    const last = lane.at(-1);
    const stale = last?.kind === "animation" ||
      (last?.kind === "level" && !last.steps && last.serial > this.#sealed);
    if (stale && (kind === "level" || kind === "animation")) lane.pop();
    lane.push({ owner, kind, command, serial: ++this.#serial, reply: [], heldUntil: -Infinity });
    this.#lanes.set(owner, lane);
    this.wake();
  }

  /** Runs a command after all that is due now, and before all that is pushed later. */
  mark(command: QueuedCommand, kind: "ordered" | "drained" = "ordered"): void {
    this.push({}, kind, command);
    this.#sealed = this.#serial;
  }

  /** Resolves when the board has carried out all that is due now. */
  settled(): Promise<void> {
    return this.#reach("ordered");
  }

  /** Resolves when all that is queued now has ended, holds included. */
  drained(): Promise<void> {
    return this.#reach("drained");
  }

  backlog(owner: object): number {
    return this.#lanes.get(owner)?.length ?? 0;
  }

  /** Drops what an owner has queued, even if it has begun. */
  cancel(owner: object, { setup = false } = {}): void {
    const kept = this.#lanes.get(owner)?.filter(({ kind }) => kind === "setup" && !setup);
    if (kept?.length) this.#lanes.set(owner, kept);
    else this.#lanes.delete(owner);
    this.wake();
  }

  clear(): void {
    this.#lanes.clear();
    this.wake();
  }

  get empty(): boolean {
    return this.#lanes.size === 0;
  }

  /** Ends the wait of a `step` that has nothing to do. */
  wake(): void {
    this.#wake?.abort();
    this.#wake = undefined;
  }

  /** Carries out the next step that is due, or else waits for one. Calls must not overlap. */
  async step(device: FirmataDevice): Promise<void> {
    const { clock } = device.link;
    const heads = [...this.#lanes.values()].map(([head]) => head)
      .sort((a, b) => a.serial - b.serial);
    const oldest = heads.find(({ kind }) => kind !== "background");
    const ready = heads.filter((head) => head.kind !== "drained" || head === oldest);
    const now = clock.now();
    const due = ready.find(({ heldUntil }) => heldUntil <= now);
    if (!due) {
      const seconds = Math.min(...ready.map(({ heldUntil }) => heldUntil)) - now;
      return sleep(clock, Math.max(seconds, 1e-6), (this.#wake = new AbortController()).signal);
    }
    try {
      await this.#advance(due, device);
    } catch (error) {
      this.#finish(due);
      throw error;
    }
  }

  async #advance(entry: Entry, device: FirmataDevice): Promise<void> {
    const { client } = device;
    entry.steps ??= entry.command(device)[Symbol.iterator]();
    const { done, value: step } = entry.steps.next(entry.reply);
    if (done) return this.#finish(entry);
    if ("hold" in step) {
      entry.heldUntil = client.link.clock.now() + step.hold;
      return;
    }
    const length = step === PING ? 0 : "ask" in step ? step.ask.length : step.length;
    while (!client.hasRoom(length)) await client.makeRoom();
    // Nothing may be awaited between this check and the write, or it could follow `allOff`.
    if (!this.#isNext(entry)) return;
    if ("ask" in step) entry.reply = await client.request(step);
    else await client.stream(device.onWire(step));
  }

  #isNext(entry: Entry): boolean {
    return this.#lanes.get(entry.owner)?.[0] === entry;
  }

  #finish(entry: Entry): void {
    if (!this.#isNext(entry)) return;
    const lane = this.#lanes.get(entry.owner)!;
    lane.shift();
    if (lane.length === 0) this.#lanes.delete(entry.owner);
  }

  #reach(kind: "ordered" | "drained"): Promise<void> {
    return new Promise((resolve) =>
      this.mark(function* ({ client }) {
        if (!client.idle) yield PING;
        resolve();
      }, kind)
    );
  }
}
