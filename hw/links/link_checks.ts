// What every kind of link refuses, in the same words.
import { DeviceError, UsageError } from "../../base/errors.ts";

export const NO_BYTES = new Uint8Array();

export function closedError(name: string): DeviceError {
  return new DeviceError(`Cannot use ${name}: it is closed`);
}

export function checkTimeout(seconds: number): void {
  if (typeof seconds === "number" && seconds >= 0) return;
  throw new UsageError(`Cannot read with a timeout of ${seconds}\nGive seconds, such as 0.5.`);
}

export function checkHeartbeat(byte: number, everySeconds: number): void {
  if (byte === (byte & 0xff) && everySeconds >= 0.001 && everySeconds <= 3600) return;
  throw new UsageError(
    `Cannot send ${byte} every ${everySeconds} s\nGive a byte, and from 0.001 to 3600 seconds.`,
  );
}

export function checkBytes(bytes: Uint8Array): void {
  if (bytes instanceof Uint8Array) return;
  throw new UsageError(
    "Cannot write that: a link takes a Uint8Array\nFor text, use a LineReader's send().",
  );
}
