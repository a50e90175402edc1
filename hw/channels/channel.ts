import type { FirmataDevice } from "../firmata/device.ts";
import type { CommandKind, QueuedCommand, Steps } from "../firmata/steps.ts";
import type { ChannelState } from "./mod.ts";
import { ATTACH, IN_WORDS, type Part, type PinUse, SAFE_MESSAGES, SETTER } from "./part.ts";

/** What every channel and input takes. */
export interface ChannelOptions {
  /** Shown on the dashboard and in errors; by default the kind and the first pin. */
  readonly name?: string;
}

/** What any channel needs of the device that it is on. */
export interface ChannelHost {
  now(): number;
  changed(channel: Channel): void;
}

/** @internal What channels and inputs need of a board. */
export interface BoardHost extends ChannelHost {
  warn(warning: string): void;
  /** Hands the script an error that arose outside its own calls. */
  report(error: unknown): void;
  sleep(seconds: number): Promise<void>;
  push(owner: object, kind: CommandKind, command: QueuedCommand): void;
  cancel(owner: object): void;
  backlog(owner: object): number;
}

const KEPT_HISTORY = 1000;

/** A named output. Its state is what was commanded; `board.trace` tells what the pins did. */
export abstract class Channel<State extends ChannelState = ChannelState> {
  /** Shown on the dashboard and in errors. */
  readonly name: string;
  /** The newest states, oldest first, with the board's time in seconds. */
  readonly history: { time: number; state: State }[] = [];
  readonly #host: ChannelHost;
  #state: State;

  /** Scripts get channels from a `Board`. */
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

  /** Tells the channels apart, such as "relay" or "pwm". */
  get kind(): State["kind"] {
    return this.#state.kind;
  }

  /** What it was last told to do. A change replaces the object. */
  get state(): State {
    return this.#state;
  }

  /** Goes to the safe state, past anything queued. No guard stands in its way. */
  abstract makeSafe(): void;

  /** One of its states in words. With `whole`, every LED and level is given, not only a count. */
  abstract [IN_WORDS](state: State, whole: boolean): string;

  /** The name of the one method that a dashboard's control calls with this value. */
  [SETTER](_value: unknown): string {
    return "set";
  }

  /** How the REPL shows it. */
  [Symbol.for("Deno.customInspect")](inspect: typeof Deno.inspect, options: object): string {
    return `${JSON.stringify(this.name)} ${inspect(this.#state, options)}`;
  }

  /** Changes the state, adds it to the history and tells the listeners. */
  protected record(changes: Partial<State>): void {
    this.#state = { ...this.#state, ...changes };
    if (this.history.push({ time: this.#host.now(), state: this.#state }) > KEPT_HISTORY) {
      this.history.shift();
    }
    this.#host.changed(this);
  }
}

/** @internal A channel whose commands go through a board's queue. */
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

  abstract [ATTACH](device: FirmataDevice): Steps;
  abstract [SAFE_MESSAGES](device: FirmataDevice): number[][];

  override makeSafe(): void {
    this.host.cancel(this);
    this.host.push(this, "ordered", (device) => this[SAFE_MESSAGES](device));
    this.record(this.safeChanges);
  }

  /** Sets a state of which only the newest needs to reach the board. */
  protected setLevel(changes: Partial<State>, command: QueuedCommand): void {
    this.host.push(this, "level", command);
    this.record(changes);
  }
}
