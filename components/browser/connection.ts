import { batch, type Signal, signal } from "@preact/signals";
import { useEffect, useMemo } from "preact/hooks";
import type { LiveState, Lookout, TabMessage } from "../live/state.ts";

const RETRY_MS = 500;

type Signals = { readonly [Part in keyof LiveState]: Signal<LiveState[Part]> };

/** The page's copy of the bench's state, a signal for each part, kept current over a socket. */
export class Connection {
  readonly state: Signals;
  readonly status = signal<"connecting" | "connected" | "lost">("connecting");
  readonly lookout = signal<Lookout>({ whole: false, at: null });
  #socket: WebSocket | undefined;
  #retry: ReturnType<typeof setTimeout> | undefined;

  constructor(initial: LiveState) {
    const signals = Object.entries(initial).map(([name, part]) => [name, signal(part)]);
    this.state = Object.fromEntries(signals);
  }

  /** Whether the game and the channels shown are those that a command would reach. */
  get inControl(): boolean {
    return this.status.value === "connected" && this.lookout.value.at === null &&
      this.state.run.value.phase === "running";
  }

  send(message: TabMessage): void {
    if (this.#socket?.readyState === WebSocket.OPEN) this.#socket.send(JSON.stringify(message));
  }

  look(changes: Partial<Lookout>): void {
    this.lookout.value = { ...this.lookout.value, ...changes };
    this.send({ type: "look", ...this.lookout.value });
  }

  open(): void {
    const socket = this.#socket = new WebSocket(
      `${location.origin.replace("http", "ws")}/api/live`,
    );
    socket.onopen = () => {
      this.status.value = "connected";
      // The other end may be a new run, whose timeline knows nothing of the moment last shown.
      this.look({ at: null });
    };
    socket.onmessage = ({ data }) => {
      batch(() => {
        for (const [name, part] of Object.entries(JSON.parse(data))) {
          (this.state[name as keyof LiveState] as Signal<unknown>).value = part;
        }
      });
      // A hidden tab gets no frames, and so asks for no more until it is shown again.
      requestAnimationFrame(() => this.send({ type: "drawn" }));
    };
    socket.onclose = () => {
      this.status.value = "lost";
      this.#retry = setTimeout(() => this.open(), RETRY_MS);
    };
  }

  close(): void {
    clearTimeout(this.#retry);
    if (this.#socket) this.#socket.onclose = null;
    this.#socket?.close();
  }
}

export function useConnection(initial: LiveState): Connection {
  const live = useMemo(() => new Connection(initial), []);
  useEffect(() => {
    live.open();
    return () => live.close();
  }, []);
  return live;
}

/** The props of a component that shows a part of the live state. */
export interface Connected {
  readonly live: Connection;
}
