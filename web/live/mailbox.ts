import type { Command } from "../../components/live/state.ts";

// Places in the shared words.
const WRITTEN = 0, READ = 1, STOP = 2, INTERRUPT = 3, RUNG = 4;
const HEADER_BYTES = 32;
const SLOTS = 256, SLOT_BYTES = 1024;

/**
 * Carries commands from the dashboard's thread to the script's. It lives in shared memory because a
 * script in a long synchronous loop receives no messages, yet has to obey "pause" and "all off".
 */
export class Mailbox {
  readonly #words: Int32Array;

  constructor(readonly memory = new SharedArrayBuffer(HEADER_BYTES + SLOTS * SLOT_BYTES)) {
    this.#words = new Int32Array(memory, 0, HEADER_BYTES / 4);
  }

  get hasMail(): boolean {
    return Atomics.load(this.#words, RUNG) === 1;
  }

  get interrupted(): boolean {
    return Atomics.load(this.#words, INTERRUPT) === 1;
  }

  /**
   * Drops the command where there is no room, except "all off", which needs none. Returns whether
   * no mail was waiting, so that the script must be woken. Asking `hasMail` first would not do:
   * the script may take that mail in between.
   */
  send(command: Command): boolean {
    const written = this.#words[WRITTEN];
    const bytes = new TextEncoder().encode(JSON.stringify(command));
    if (command.type === "allOff") Atomics.store(this.#words, STOP, written + 1);
    else if (written - Atomics.load(this.#words, READ) < SLOTS && bytes.length <= SLOT_BYTES) {
      this.#slot(written).fill(0x20).set(bytes);
      Atomics.store(this.#words, WRITTEN, written + 1);
    }
    return this.#ring();
  }

  /** Passes on Ctrl-C, which a blocked thread cannot hear. */
  interrupt(): void {
    Atomics.store(this.#words, INTERRUPT, 1);
    this.#ring();
  }

  /** Takes what has arrived, in order. */
  receive(): Command[] {
    Atomics.store(this.#words, RUNG, 0);
    const first = this.#words[READ];
    const stopBefore = Atomics.exchange(this.#words, STOP, 0) - 1;
    const commands: Command[] = Array.from(
      { length: Atomics.load(this.#words, WRITTEN) - first },
      (_, index) => JSON.parse(new TextDecoder().decode(this.#slot(first + index).slice())),
    );
    Atomics.add(this.#words, READ, commands.length);
    if (stopBefore < 0) return commands;
    return commands.toSpliced(Math.max(0, stopBefore - first), 0, { type: "allOff" });
  }

  /** Blocks this thread until there is mail, or for `ms`. */
  block(ms: number): void {
    Atomics.wait(this.#words, RUNG, 0, ms);
  }

  #ring(): boolean {
    const first = Atomics.exchange(this.#words, RUNG, 1) === 0;
    Atomics.notify(this.#words, RUNG);
    return first;
  }

  #slot(count: number): Uint8Array {
    return new Uint8Array(this.memory, HEADER_BYTES + count % SLOTS * SLOT_BYTES, SLOT_BYTES);
  }
}
