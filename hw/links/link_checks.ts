// What every kind of link refuses, in the same words.
import { checkIs } from "../../base/checks.ts";
import { DeviceError, UsageError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";

export const NO_BYTES = new Uint8Array();

export function closedError(name: string): DeviceError {
  return new DeviceError(`Cannot use ${name}: it is closed`);
}

export function checkLink(link: unknown): void {
  checkIs("a link", link, "read", "await bench.link(device)");
}

export function checkRead(seconds: number, signal: AbortSignal | undefined): void {
  if (signal) checkIs("a signal", signal, "aborted", "new AbortController().signal");
  if (typeof seconds === "number" && seconds >= 0) return;
  throw new UsageError(
    `Cannot read with a timeout of ${quoted(seconds)}\nGive seconds, such as 0.5.`,
  );
}

export function checkHeartbeat(byte: number, everySeconds: number): void {
  const timely = typeof everySeconds === "number" && everySeconds >= 0.001 && everySeconds <= 3600;
  if (Number.isInteger(byte) && byte === (byte & 0xff) && timely) return;
  throw new UsageError(
    `Cannot send ${quoted(byte)} every ${quoted(everySeconds)} s\n` +
      `Give a byte, and from 0.001 to 3600 seconds.`,
  );
}

export function checkBytes(bytes: Uint8Array): void {
  if (bytes instanceof Uint8Array) return;
  throw new UsageError(
    `Cannot write ${quoted(bytes)}: a link takes a Uint8Array\n` +
      "For bytes, use Uint8Array.of(0xa7); for text, a LineReader's send().",
  );
}
