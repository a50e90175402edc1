import { fileProblem, UsageError } from "../../base/errors.ts";
import { draftBeside, existing, isWrittenDirectly } from "./drafts.ts";

/** So much is gathered for one write, since a slow stream comes a byte at a time. */
const BUFFER_BYTES = 65_536;

/**
 * A file that is written as its bytes come. They go to a draft beside it, which takes its place at
 * the end, so an existing file stays as it was until then. A pipe or a device is written directly.
 */
export class GrowingFile {
  readonly #file: Deno.FsFile;
  readonly #target: string;
  readonly #draft: string | undefined;
  readonly #buffer = new Uint8Array(BUFFER_BYTES);
  #buffered = 0;
  #empty = true;
  #failure: unknown;

  constructor(readonly path: string) {
    try {
      const info = existing(path), direct = isWrittenDirectly(path, info);
      this.#target = info && !direct ? Deno.realPathSync(path) : path;
      this.#draft = direct ? undefined : draftBeside(this.#target);
      const mode = info?.mode ? info.mode & 0o777 : undefined;
      this.#file = Deno.openSync(this.#draft ?? path, { append: true, createNew: !direct, mode });
    } catch (error) {
      throw this.#problem(error);
    }
  }

  /** A failure is kept for `finish`, so that it does not cost the caller its other results. */
  add(bytes: Uint8Array): void {
    this.#empty &&= bytes.length === 0;
    if (this.#buffered + bytes.length > BUFFER_BYTES) this.#flush();
    if (bytes.length > BUFFER_BYTES) return this.#write(bytes);
    this.#buffer.set(bytes, this.#buffered);
    this.#buffered += bytes.length;
  }

  /** Puts the file in place. Where nothing was added, no file is made or replaced. */
  finish(): void {
    this.#flush();
    try {
      this.#file.close();
      if (this.#draft && (this.#empty || this.#failure)) Deno.removeSync(this.#draft);
      else if (this.#draft) Deno.renameSync(this.#draft, this.#target);
    } catch (error) {
      this.#failure ??= error;
    }
    if (this.#failure) throw this.#problem(this.#failure);
  }

  #flush(): void {
    this.#write(this.#buffer.subarray(0, this.#buffered));
    this.#buffered = 0;
  }

  #write(bytes: Uint8Array): void {
    try {
      for (let at = 0; at < bytes.length && !this.#failure;) {
        at += this.#file.writeSync(bytes.subarray(at));
      }
    } catch (error) {
      this.#failure = error;
    }
  }

  #problem(error: unknown): UsageError {
    return new UsageError(`Cannot write ${this.path}: ${fileProblem(error)}`);
  }
}
