import { DeviceError } from "../errors.ts";
import { wallClock } from "./clock.ts";
import { libc, POLLIN, POLLOUT, pollRequest, shouldRetry } from "./libc.ts";
import type { LineSettings, Link } from "./link.ts";

/** Who opened the descriptor, and so knows how to set it up and close it. */
export interface DescriptorOwner {
  configure(line: LineSettings): Promise<void>;
  close(): Promise<void>;
}

/** The longest single wait, and so the delay before a close or an abort is noticed. */
const POLL_MS = 20;

/** A link over a non-blocking file descriptor. */
export class DescriptorLink implements Link {
  readonly clock = wallClock;
  readonly #buffer = new Uint8Array(65_536);
  #writing: Promise<unknown> = Promise.resolve();
  #closed = false;

  constructor(
    readonly name: string,
    readonly fd: number,
    public line: LineSettings,
    private readonly owner: DescriptorOwner,
  ) {}

  async configure(line: Partial<LineSettings>): Promise<void> {
    await this.owner.configure(this.line = { ...this.line, ...line });
  }

  write(bytes: Uint8Array): Promise<void> {
    const written = this.#writing.then(async () => {
      while (bytes.length > 0) {
        this.#checkOpen();
        const count = libc.write(this.fd, bytes as Uint8Array<ArrayBuffer>, BigInt(bytes.length));
        if (count >= 0) bytes = bytes.subarray(count);
        else if (shouldRetry()) await libc.pollAsync(pollRequest(this.fd, POLLOUT), 1, POLL_MS);
        else throw this.#gone();
      }
    });
    this.#writing = written.catch(() => {});
    return written;
  }

  async read(timeoutSeconds: number, signal?: AbortSignal): Promise<Uint8Array> {
    const deadline = performance.now() + timeoutSeconds * 1000;
    while (!signal?.aborted) {
      this.#checkOpen();
      const count = libc.read(this.fd, this.#buffer, BigInt(this.#buffer.length));
      if (count > 0) return this.#buffer.slice(0, count);
      if (count === 0 || !shouldRetry()) throw this.#gone();
      const left = Math.ceil(deadline - performance.now());
      if (left <= 0) break;
      await libc.pollAsync(pollRequest(this.fd, POLLIN), 1, Math.min(left, POLL_MS));
    }
    return new Uint8Array();
  }

  async close(): Promise<void> {
    if (this.#closed) return;
    this.#closed = true;
    await this.owner.close();
  }

  #checkOpen(): void {
    if (this.#closed) throw new DeviceError(`Cannot use ${this.name}: it is closed`);
  }

  #gone(): DeviceError {
    return new DeviceError(`Lost ${this.name}: it was unplugged, or its far end closed`);
  }
}
