import { checkRead } from "../links/link_checks.ts";
import { News } from "./news.ts";
import type { RunningChip } from "./running_chip.ts";

/** What is kept for a script that does not read. Later bytes are lost, as in a full driver. */
const UNREAD_LIMIT_BYTES = 1 << 20;

/** The bytes that an emulated chip has sent, until a script reads them. */
export class Inbox {
  readonly #arrivals = new News<void>();
  #bytes: number[] = [];

  constructor(private readonly chip: RunningChip) {}

  get length(): number {
    return this.#bytes.length;
  }

  add(byte: number): void {
    if (this.#bytes.length < UNREAD_LIMIT_BYTES) this.#bytes.push(byte);
  }

  /** Wakes those who are waiting, if there is anything for them. */
  deliver(): void {
    if (this.#bytes.length > 0) this.#arrivals.tell();
  }

  /** As a link's `read`. What came before a crash can still be read after it. */
  async read(timeoutSeconds: number, signal?: AbortSignal): Promise<Uint8Array> {
    checkRead(timeoutSeconds, signal);
    if (this.chip.closed) this.chip.check();
    if (this.#bytes.length === 0) {
      const listen = (wake: () => void) => this.#arrivals.listen(wake);
      await this.chip.untilOrClosed<void>(timeoutSeconds, listen, signal);
      this.chip.check();
    }
    const bytes = new Uint8Array(this.#bytes);
    this.#bytes = [];
    return bytes;
  }
}
