import { type Handle, kernel32 } from "./kernel32.ts";

const LMEM_ZEROINIT = 0x40, ERROR_IO_PENDING = 997, WAIT_OBJECT_0 = 0;
/** The size of an `OVERLAPPED`, whose last eight bytes are its event. */
const OVERLAPPED_BYTES = 32;
/** A broken driver may never confirm that a transfer is cancelled. */
const CANCEL_PATIENCE_MS = 1000;

/** One overlapped read or write at a time, which Windows carries out while the thread goes on. */
export class Transfer {
  /** What a read fills and a write sends. */
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** Whether one has been started whose end `wait` has not yet told. */
  pending = false;
  /** Windows writes here whenever it likes, so it is no memory that the runtime could free. */
  readonly #memory: Deno.PointerObject;
  readonly #overlapped: BigUint64Array<ArrayBuffer>;
  readonly #event = kernel32.CreateEventW(null, 1, 0, null);
  readonly #count = new Uint32Array(1);

  constructor(private readonly handle: Handle, capacity: number) {
    this.#memory = kernel32.LocalAlloc(LMEM_ZEROINIT, BigInt(OVERLAPPED_BYTES + capacity))!;
    const buffer = Deno.UnsafePointerView.getArrayBuffer(this.#memory, OVERLAPPED_BYTES + capacity);
    this.#overlapped = new BigUint64Array(buffer, 0, OVERLAPPED_BYTES / 8);
    this.bytes = new Uint8Array(buffer, OVERLAPPED_BYTES);
  }

  /** Returns false if the device refuses it at once. */
  start(call: "ReadFile" | "WriteFile", count: number): boolean {
    this.#overlapped.set([0n, 0n, 0n, this.#event]);
    const done = kernel32[call](this.handle, this.bytes, count, null, this.#overlapped) !== 0;
    return this.pending = done || kernel32.GetLastError() === ERROR_IO_PENDING;
  }

  /** Blocks for at most so long. Gives the count of bytes once the transfer has ended well. */
  wait(milliseconds: number): number | "pending" | "failed" {
    if (kernel32.WaitForSingleObject(this.#event, milliseconds) !== WAIT_OBJECT_0) return "pending";
    this.pending = false;
    const done = kernel32.GetOverlappedResult(this.handle, this.#overlapped, this.#count, 0);
    return done ? this.#count[0] : "failed";
  }

  /** Resolves when the transfer has ended or the time is up, and leaves the thread free. */
  settled(milliseconds: number): Promise<unknown> {
    return kernel32.waitAsync(this.#event, milliseconds);
  }

  /** Asks the driver to give the transfer up, which it may do some time later. */
  cancel(): void {
    if (this.pending) kernel32.CancelIoEx(this.handle, this.#overlapped);
  }

  /** Cancels the transfer, and gives the count of bytes that it had moved, if the driver tells. */
  giveUp(): number | "failed" {
    this.cancel();
    this.#count[0] = 0;
    return this.wait(CANCEL_PATIENCE_MS) === "pending" ? "failed" : this.#count[0];
  }

  /** Cancels what is pending. Memory that the driver may still write to is never freed. */
  dispose(): void {
    this.cancel();
    if (this.pending && this.wait(CANCEL_PATIENCE_MS) === "pending") return;
    kernel32.CloseHandle(this.#event);
    kernel32.LocalFree(this.#memory);
  }
}
