import type { Clock } from "./clock.ts";

export interface LineSettings {
  readonly baud: number;
}

/** The emulated board's pins, which a real link cannot see. */
export interface PinProbe {
  readonly pinCount: number;
  level(pin: number): boolean;
  /** Reports each change with its time on the link's clock. Returns the function that stops. */
  watch(pin: number, onEdge: (seconds: number, high: boolean) => void): () => void;
}

/** A byte stream to a device. Its methods fail with a `DeviceError` once the device is gone. */
export interface Link {
  /** The device as the user named it. */
  readonly name: string;
  readonly clock: Clock;
  readonly line: LineSettings;
  readonly probe?: PinProbe;
  configure(line: Partial<LineSettings>): Promise<void>;
  /** Resolves when the bytes are handed over, which is before they have left. */
  write(bytes: Uint8Array): Promise<void>;
  /**
   * Resolves with what has arrived as soon as there is any, or empty after the timeout or an abort.
   * A read with an infinite timeout only listens: it does not make emulated time pass.
   */
  read(timeoutSeconds: number, signal?: AbortSignal): Promise<Uint8Array>;
  close(): Promise<void>;
}
