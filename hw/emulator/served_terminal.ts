import { setTimeout as delay } from "node:timers/promises";
import { DeviceError } from "../../base/errors.ts";
import { ioctl, libc, POLLIN, pollRequest, TERMINAL_FLAGS } from "../links/libc.ts";
import { openPseudoTerminal } from "../links/pseudo_terminal.ts";
import { setExclusive } from "../links/termios.ts";

const linux = Deno.build.os === "linux";

// Linux only. `struct termios2` is eleven words, and the last is the output rate.
const TCGETS2 = 0x802c542a, TIOCGEXCL = 0x80045440;
const TERMIOS2_WORDS = 11, TCIFLUSH = 0, POLLHUP = 0x10;
/** Slower than the chip can go, so it marks a terminal whose rate no client has set. */
const UNSET_BAUD = 50;

/**
 * The device's end of a pseudo-terminal that clients open and close as they like. It keeps the
 * clients' end open too: otherwise every wait would end at once while no client is there, and a
 * client that died in exclusive mode would lock the terminal for good.
 */
export class ServedTerminal {
  readonly path: string;
  readonly #fd: number;
  #clientEnd: number;
  #hadClient = false;

  constructor() {
    ({ fd: this.#fd, path: this.path } = openPseudoTerminal());
    this.#clientEnd = this.#openClientEnd();
    if (this.#clientEnd < 0) {
      libc.close(this.#fd);
      throw new DeviceError(`Cannot open the new pseudo-terminal ${this.path}`);
    }
    // A new terminal echoes, which would send the board its own output.
    const termios = new Uint8Array(256);
    libc.tcgetattr(this.#clientEnd, termios);
    libc.cfmakeraw(termios);
    libc.cfsetspeed(termios, BigInt(UNSET_BAUD));
    libc.tcsetattr(this.#clientEnd, 0, termios);
  }

  /** The rate that a client has set, where that can be known. */
  get baud(): number | undefined {
    const termios = new Int32Array(TERMIOS2_WORDS);
    if (!linux || !ioctl(this.#fd, TCGETS2, termios)) return undefined;
    return termios.at(-1)! > UNSET_BAUD ? termios.at(-1) : undefined;
  }

  async waitForInput(ms: number): Promise<void> {
    const request = pollRequest(this.#fd, POLLIN);
    await libc.pollAsync(request, 1, ms);
    // Only where the clients' end could not be opened again.
    if (request[1] >> 16 & POLLHUP) await delay(ms);
  }

  read(most: number): Uint8Array {
    const buffer = new Uint8Array(most);
    const count = libc.read(this.#fd, buffer, BigInt(most));
    if (count > 0) this.#hadClient = true;
    return buffer.subarray(0, Math.max(0, count));
  }

  /** Returns how many bytes there was room for. */
  write(bytes: Uint8Array<ArrayBuffer>): number {
    return Math.max(0, libc.write(this.#fd, bytes, BigInt(bytes.length)));
  }

  /**
   * Once the last client has gone, drops its exclusive mode and what it left unread, as a real
   * port does. Returns whether it has gone. The first client still gets the boot messages.
   */
  tidyUp(): boolean {
    if (!linux) return false;
    const exclusive = new Int32Array(1), request = pollRequest(this.#fd, 0);
    ioctl(this.#clientEnd, TIOCGEXCL, exclusive);
    if (exclusive[0]) setExclusive(this.#clientEnd, false);
    libc.close(this.#clientEnd);
    libc.poll(request, 1, 0);
    this.#clientEnd = this.#openClientEnd();
    if ((request[1] >> 16 & POLLHUP) === 0) {
      if (exclusive[0]) setExclusive(this.#clientEnd, true);
      this.#hadClient = true;
      return false;
    }
    if (this.#hadClient) libc.tcflush(this.#clientEnd, TCIFLUSH);
    return this.#hadClient;
  }

  close(): void {
    libc.close(this.#clientEnd);
    libc.close(this.#fd);
  }

  #openClientEnd(): number {
    return libc.open(new TextEncoder().encode(`${this.path}\0`), TERMINAL_FLAGS);
  }
}
