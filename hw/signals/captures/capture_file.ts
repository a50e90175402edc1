import { fileURLToPath } from "node:url";
import { fileProblem, UsageError } from "../../../base/errors.ts";

/** For a file, and for what a session inflates to. Files are streamed, so this bounds only time. */
export const CAPTURE_LIMIT_BYTES = 50e9;

/** How to follow a long read, and how to stop it. */
export interface Watching {
  /** Stops the reading, which then throws the signal's reason. */
  readonly signal?: AbortSignal;
  /** Told which share of the current pass over the file is done. */
  readonly onProgress?: (fraction: number) => void;
}

/** An open capture file, read in pieces. */
export class CaptureFile implements Disposable {
  readonly #file: Deno.FsFile;
  readonly #watching: Watching;
  #restedAt = performance.now();

  private constructor(
    readonly path: string,
    readonly size: number,
    file: Deno.FsFile,
    watching: Watching,
  ) {
    this.#file = file;
    this.#watching = watching;
  }

  static open(path: string | URL, watching: Watching = {}): CaptureFile {
    let problem;
    try {
      const { isFile, isDirectory, size } = Deno.statSync(path);
      if (isDirectory) problem = "it is a folder";
      else if (!isFile) problem = "it is a pipe or a device\nSave the capture to a file first.";
      else if (size === 0) problem = "it is empty";
      else if (size > CAPTURE_LIMIT_BYTES) problem = `it is over the limit of ${limitText()}`;
      else {
        const name = path instanceof URL ? fileURLToPath(path) : path;
        return new CaptureFile(name, size, Deno.openSync(path), watching);
      }
    } catch (error) {
      problem = fileProblem(error);
    }
    throw new UsageError(`Cannot read ${path}: ${problem}`);
  }

  get signal(): AbortSignal | undefined {
    return this.#watching.signal;
  }

  refuse(why: string): UsageError {
    return new UsageError(`Cannot read ${this.path}: ${why}`);
  }

  /** Fewer bytes come back only at the end of the file. */
  bytes(offset: number, length: number): Uint8Array<ArrayBuffer> {
    const bytes = new Uint8Array(Math.max(0, Math.min(length, this.size - offset)));
    if (bytes.length === 0) return bytes;
    let filled = 0;
    try {
      this.#file.seekSync(offset, Deno.SeekMode.Start);
      while (filled < bytes.length) {
        const count = this.#file.readSync(bytes.subarray(filled));
        if (!count) break;
        filled += count;
      }
    } catch (error) {
      throw this.refuse(fileProblem(error));
    }
    return bytes.subarray(0, filled);
  }

  /** The bytes from `offset` to `end`. Between pieces, timers and signals get their turn. */
  async *pieces(offset: number, end: number, length: number): AsyncGenerator<Uint8Array> {
    for (; offset < end; offset += length) {
      if (performance.now() - this.#restedAt > 50) {
        await new Promise((resolve) => setTimeout(resolve));
        this.#restedAt = performance.now();
        this.#watching.onProgress?.(offset / this.size);
      }
      this.#watching.signal?.throwIfAborted();
      yield this.bytes(offset, Math.min(length, end - offset));
    }
  }

  [Symbol.dispose](): void {
    this.#file.close();
  }
}

export function limitText(): string {
  return `${CAPTURE_LIMIT_BYTES / 1e9} GB`;
}
