import type { Command, CommandKind } from "../board/command_queue.ts";
import type { TimerUse } from "../board/timers.ts";
import type { FirmataDevice } from "../firmata/device.ts";
import type { Step, Steps } from "../firmata/steps.ts";
import type { ChannelState } from "./state.ts";

export interface ChannelOptions {
  /** Shown on the dashboard and in errors; by default the kind and the first pin. */
  readonly name?: string;
}

export interface PinUse {
  readonly pin: number;
  /** The Firmata mode that the pin must have. */
  readonly mode: number;
  readonly timer?: TimerUse;
  /** The PWM frequency, where one was asked for. */
  readonly frequency?: number;
}

/** What any channel needs of the device that it is on. */
export interface ChannelHost {
  now(): number;
  changed(channel: Channel): void;
}

/** What channels and inputs need of a board. */
export interface BoardHost extends ChannelHost {
  warn(warning: string): void;
  /** Hands the script an error that arose outside its own calls. */
  report(error: unknown): void;
  sleep(seconds: number): Promise<void>;
  push(owner: object, kind: CommandKind, command: Command): void;
  cancel(owner: object): void;
  backlog(owner: object): number;
}

/** What a board needs of its channels and inputs. Scripts have no use for it. */
export interface Part {
  readonly name: string;
  readonly kind: string;
  readonly pins: readonly PinUse[];
  /** What it uses that only our firmware has, in words. */
  readonly extension?: string;
  /** Finds pins that were given by name. */
  locate?(device: FirmataDevice): void;
  /** Sets the pins up, in the safe state. */
  attach(device: FirmataDevice): Steps;
  detach?(device: FirmataDevice): Iterable<Step>;
  /** What brings the safe state on any Firmata board, from any state. */
  safeMessages?(device: FirmataDevice): number[][];
  makeSafe?(): void;
}

const KEPT_HISTORY = 1000;

/** A named output. Its state is what was commanded; `board.trace` tells what the pins did. */
export abstract class Channel<State extends ChannelState = ChannelState> {
  readonly name: string;
  /** The newest states, oldest first, with the board's time in seconds. */
  readonly history: { time: number; state: State }[] = [];
  readonly #host: ChannelHost;
  #state: State;

  constructor(
    host: ChannelHost,
    readonly pins: readonly PinUse[],
    safeState: State,
    { name }: ChannelOptions,
  ) {
    this.#host = host;
    this.#state = safeState;
    this.name = String(name ?? `${safeState.kind} ${pins[0].pin}`);
  }

  get kind(): State["kind"] {
    return this.#state.kind;
  }

  get state(): State {
    return this.#state;
  }

  /** Goes to the safe state, past anything queued. No guard stands in its way. */
  abstract makeSafe(): void;

  [Symbol.for("Deno.customInspect")](inspect: typeof Deno.inspect, options: object): string {
    return `${JSON.stringify(this.name)} ${inspect(this.#state, options)}`;
  }

  protected record(changes: Partial<State>): void {
    this.#state = { ...this.#state, ...changes };
    if (this.history.push({ time: this.#host.now(), state: this.#state }) > KEPT_HISTORY) {
      this.history.shift();
    }
    this.#host.changed(this);
  }
}

/** A channel whose commands go through a board's queue. */
export abstract class BoardChannel<State extends ChannelState> extends Channel<State>
  implements Part {
  constructor(
    protected readonly host: BoardHost,
    pins: readonly PinUse[],
    private readonly safeChanges: Partial<State>,
    state: State,
    options: ChannelOptions,
  ) {
    super(host, pins, state, options);
  }

  abstract attach(device: FirmataDevice): Steps;
  abstract safeMessages(device: FirmataDevice): number[][];

  override makeSafe(): void {
    this.host.cancel(this);
    this.host.push(this, "ordered", (device) => this.safeMessages(device));
    this.record(this.safeChanges);
  }

  /** Sets a state of which only the newest needs to reach the board. */
  protected setLevel(changes: Partial<State>, command: Command): void {
    this.host.push(this, "level", command);
    this.record(changes);
  }
}
