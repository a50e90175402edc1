// The transfers of one endpoint, and the loop that keeps a device's queues full.
import type { BulkDevice, Completion, Endpoint, Transfer } from "./device.ts";

export class Flow {
  /** Bytes that have moved, and those that waiting transfers have room for. */
  moved = 0;
  queued = 0;
  inFlight = 0;
  readonly #spare: Uint8Array<ArrayBuffer>[] = [];

  constructor(
    readonly endpoint: Endpoint,
    private readonly size: number,
    private readonly job: {
      /** The next transfer's length, or undefined where there is none for now. */
      next(): number | undefined;
      fill?(buffer: Uint8Array, position: number): void;
      take?(bytes: Uint8Array): void;
    },
  ) {}

  nextTransfer(): Transfer | undefined {
    const length = this.job.next();
    if (length === undefined) return undefined;
    const room = this.#spare.pop() ?? new Uint8Array(new ArrayBuffer(this.size));
    const buffer = room.subarray(0, length);
    this.job.fill?.(buffer, this.moved + this.queued);
    this.queued += buffer.length;
    this.inFlight++;
    return { address: this.endpoint.address, buffer };
  }

  complete({ transfer: { buffer }, length }: Completion): void {
    this.queued -= buffer.length;
    this.inFlight--;
    this.moved += length;
    if (length > 0) this.job.take?.(buffer.subarray(0, length));
    this.#spare.push(new Uint8Array(buffer.buffer));
  }
}

/** Why the transfers stopped short, and on which endpoint. */
export interface Halt {
  readonly why: Exclude<Completion["status"], "done" | "cancelled"> | "timeout";
  readonly address: number;
}

export interface PumpSettings {
  readonly depth: number;
  readonly timeout: number;
  readonly signal?: AbortSignal;
  /** Called whenever bytes have moved. */
  onMoved(): void;
}

/** After an abort, transfers that are under way get this long to end by themselves. */
const ABORT_GRACE_SECONDS = 0.25;

/** Runs until no flow has more to move, or one fails. No transfer is left waiting. */
export async function pump(
  device: BulkDevice,
  flows: Flow[],
  { depth, timeout, signal, onMoved }: PumpSettings,
): Promise<Halt | undefined> {
  let halt: Halt | undefined, movedAt = device.clock.now();
  const stop = (why: Halt["why"], address: number) => {
    // Transfers fail with a bus error just before the system notices that the device has gone.
    if (!halt || why === "unplugged") halt = { why, address };
    device.cancelAll();
  };
  for (;;) {
    for (const flow of halt ? [] : flows) {
      for (let next; flow.inFlight < depth && (next = flow.nextTransfer());) device.submit(next);
    }
    const waiting = flows.find(({ inFlight }) => inFlight > 0);
    if (!waiting) return halt;
    const completions = await device.completions();
    for (const completion of completions) {
      const { status, transfer: { address } } = completion;
      flows.find(({ endpoint }) => endpoint.address === address)!.complete(completion);
      if (status !== "done") stop(status === "cancelled" ? "timeout" : status, address);
    }
    const patience = signal?.aborted ? Math.min(timeout, ABORT_GRACE_SECONDS) : timeout;
    if (completions.some(({ length }) => length > 0)) {
      movedAt = device.clock.now();
      onMoved();
    } else if (device.clock.now() - movedAt > patience) stop("timeout", waiting.endpoint.address);
  }
}
