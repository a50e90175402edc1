import type { Clock } from "./clock.ts";
import type { LineSettings } from "./line.ts";

export type { LineSettings };

/** A buffer, not empty, that a read may fill and return a view of, to spare an allocation. */
export type Scratch = Uint8Array<ArrayBuffer>;

/**
 * Work to do while a read gathers a stream and no byte is waiting. It is told how many bytes of the
 * scratch are filled so far, and returns whether it found anything to do.
 */
export type IdleWork = (gathered: number) => boolean;

/** The emulated board's pins, which a real link cannot see. */
export interface PinProbe {
  /** Pins are numbered from 0 up to this. */
  readonly pinCount: number;
  /** True while the pin is high. */
  level(pin: number): boolean;
  /** Reports each change with its time on the link's clock. Returns the function that stops. */
  watch(pin: number, onEdge: (seconds: number, high: boolean) => void): () => void;
  /** Drives a pin from outside the board. */
  setInput(pin: number, high: boolean): void;
  /** Puts a voltage on an analog pin. */
  setAnalog(pin: number, volts: number): void;
}

/** A byte stream to a device. Its methods fail with a `DeviceError` once the device is gone. */
export interface Link {
  /** The device as the user named it. */
  readonly name: string;
  /** Times its timeouts and its figures. */
  readonly clock: Clock;
  /** The settings that were last asked for. */
  readonly line: LineSettings;
  /** True where `configure` cannot reach the real line, as behind a raw TCP bridge. */
  readonly fixedLine?: boolean;
  /** For each baud rate that was asked for and that the driver did not take, the one that it took. */
  readonly driverRates?: ReadonlyMap<number, number>;
  /** Only an emulated board has one. */
  readonly probe?: PinProbe;
  /** The link that this one wraps. */
  readonly inner?: Link;
  /** Changes the baud rate or the framing. A setting that is left out stays as it was. */
  configure(line: Partial<LineSettings>): Promise<void>;
  /**
   * Resolves when the bytes are handed over, which is before they have left. Unless earlier bytes
   * are still waiting, the handing over starts within the call.
   * The bytes must stay unchanged until it resolves.
   */
  write(bytes: Uint8Array): Promise<void>;
  /**
   * Resolves with what has arrived as soon as there is any, or empty after the timeout or an abort.
   * A read with an infinite timeout only listens: it does not make emulated time pass.
   * It may fill `scratch`, which must not be empty, and return a view of that. While a stream that
   * is no answer comes without a pause, it may then gather it for a millisecond, and call
   * `whileIdle` between its pieces. What it returns then is all that it gathered.
   */
  read(
    timeoutSeconds: number,
    signal?: AbortSignal,
    scratch?: Uint8Array<ArrayBuffer>,
    whileIdle?: (gathered: number) => boolean,
  ): Promise<Uint8Array>;
  /**
   * Keeps sending one byte, even while the script's thread is busy, until the returned function is
   * called, the link closes or the process dies. The byte can fall between any two others.
   */
  heartbeat?(byte: number, everySeconds: number): () => void;
  /** Throws if the device has gone, unless a call has failed with that already. It reads nothing. */
  checkPresent?(): void;
  /**
   * Drops what has been written but has not left this host, and returns how many bytes that was.
   * The writes that were waiting resolve.
   */
  discardUnsent?(): number;
  /** Sends what is waiting, and frees the device. Closing twice is harmless. */
  close(): Promise<void>;
}
