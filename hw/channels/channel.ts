import type { QueuedCommand } from "../board/command_queue.ts";
import type { FirmataClient } from "../firmata/client.ts";
import type { ChannelState } from "./state.ts";

export interface ChannelOptions {
  /** Shown on the dashboard and in errors; by default the kind and the pin. */
  readonly name?: string;
}

/** What a channel needs of its board. */
export interface ChannelHost {
  now(): number;
  push(command: QueuedCommand): void;
  cancel(owner: object): void;
  changed(channel: Channel): void;
}

const KEPT_HISTORY = 1000;

/** A named output. Its state is what was commanded; `board.capture` tells what the pin did. */
export abstract class Channel<State extends ChannelState = ChannelState> {
  readonly name: string;
  /** The newest states, oldest first, with the board's time in seconds. */
  readonly history: { time: number; state: State }[] = [];
  #state: State;

  constructor(
    protected readonly host: ChannelHost,
    readonly pins: readonly { pin: number; mode: number }[],
    safeState: State,
    options: ChannelOptions,
  ) {
    this.#state = safeState;
    this.name = options.name ?? `${safeState.kind} ${pins[0].pin}`;
  }

  get kind(): State["kind"] {
    return this.#state.kind;
  }

  get state(): State {
    return this.#state;
  }

  /** Sets the pins up, in the safe state. The board calls it. */
  abstract attach(client: FirmataClient): Promise<void>;

  /** Goes to the safe state at once, past anything queued. */
  abstract makeSafe(): void;

  protected update(changes: Partial<State>, command: Omit<QueuedCommand, "owner">): void {
    this.host.push({ ...command, owner: this });
    this.#state = { ...this.#state, ...changes };
    if (this.history.push({ time: this.host.now(), state: this.#state }) > KEPT_HISTORY) {
      this.history.shift();
    }
    this.host.changed(this);
  }
}
