import type { Socket } from "../../../components/context.ts";
import type { Command, LiveState, Lookout, TabMessage } from "../../../components/live/state.ts";

/** The cell that a tab last asked to inspect. */
export interface Cell {
  readonly x: number;
  readonly y: number;
}

interface TabHost {
  state(lookout: Lookout, cell?: Cell): LiveState;
  command(command: Command): void;
  leave(): void;
}

/** A tab that reports what it has drawn is never more than this many messages behind. */
const MOST_UNDRAWN = 2;
const MOST_BUFFERED_BYTES = 64_000;
const RETRY_MS = 50;

/** Each part is serialised once, however many tabs get it. */
const serialised = new WeakMap<object, string>();

function toJson(part: unknown): string {
  if (typeof part !== "object" || part === null) return JSON.stringify(part);
  if (!serialised.has(part)) serialised.set(part, JSON.stringify(part));
  return serialised.get(part)!;
}

/**
 * One socket. It is sent the parts of the state that differ from what it has. Nothing is queued for
 * a slow one: when it can take more, it gets the state of that time.
 */
export class Tab {
  readonly #socket: Socket;
  readonly #host: TabHost;
  readonly #sent = new Map<string, string>();
  #lookout: Lookout = { whole: false, at: null };
  #cell: Cell | undefined;
  #undrawn = 0;
  #reportsDrawing = false;
  #missedUpdate = false;
  #retry: ReturnType<typeof setTimeout> | undefined;

  constructor(socket: Socket, host: TabHost) {
    this.#socket = socket;
    this.#host = host;
  }

  receive(message: TabMessage): void {
    if (message.type === "drawn") {
      this.#reportsDrawing = true;
      this.#undrawn = Math.max(0, Math.min(this.#undrawn, MOST_UNDRAWN) - 1);
      if (this.#missedUpdate) this.update();
    } else if (message.type === "look") {
      this.#lookout = { whole: message.whole, at: message.at };
      this.update();
    } else {
      this.#host.command(message);
      if (message.type !== "inspect") return;
      this.#cell = message;
      if (this.#lookout.at !== null) this.update();
    }
  }

  update(): void {
    clearTimeout(this.#retry);
    this.#missedUpdate = this.#reportsDrawing && this.#undrawn >= MOST_UNDRAWN;
    if (this.#missedUpdate) return;
    if (this.#socket.bufferedAmount > MOST_BUFFERED_BYTES) {
      this.#retry = setTimeout(() => this.update(), RETRY_MS);
      return;
    }
    const changes = [];
    for (const [name, part] of Object.entries(this.#host.state(this.#lookout, this.#cell))) {
      const json = toJson(part);
      if (json !== this.#sent.get(name)) changes.push(`"${name}":${json}`);
      this.#sent.set(name, json);
    }
    if (changes.length === 0) return;
    this.#undrawn++;
    this.#socket.send(`{${changes.join(",")}}`);
  }

  leave(): void {
    clearTimeout(this.#retry);
    this.#host.leave();
  }
}
