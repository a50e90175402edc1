import { checkDenoVersion } from "../../../base/deno_version.ts";
import { DeviceError } from "../../../base/errors.ts";
import { BOOTLOADER_BAUD, framingOf, type LineSettings, PLAIN_BAUD } from "../line.ts";
import type { Link } from "../link.ts";
import { comPortName } from "../device_name.ts";
import { openingError } from "./com_problems.ts";
import { baudOf, controlBlockFor, emptyControlBlock } from "./control_block.ts";
import { HandleLink, type HandleOwner } from "./handle_link.ts";
import { type Handle, INVALID_HANDLE, kernel32, openDevice } from "./kernel32.ts";
import { Outbox } from "./outbox.ts";

const SETRTS = 3, CLRRTS = 4, SETDTR = 5, CLRDTR = 6;
const PURGE_TXCLEAR = 4, PURGE_RXCLEAR = 8;
/** What the driver is asked to hold while a script is too busy to read. */
const QUEUE_BYTES = 65_536;
/** Places in a `COMSTAT`. */
const IN_QUEUE = 1, OUT_QUEUE = 2;

/** The ports that this thread holds. Windows does not tell who holds any other. */
const held = new Set<string>();

class ComPort implements HandleOwner {
  readonly driverRates = new Map<number, number>();
  readonly #errors = new Uint32Array(1);
  readonly #status = new Uint32Array(3);
  #line: LineSettings | undefined;

  constructor(private readonly name: string, readonly handle: Handle) {
    held.add(comPortName(name)!);
  }

  prepare(line: LineSettings): void {
    // Only a wish, which a driver may refuse.
    kernel32.SetupComm(this.handle, QUEUE_BYTES, QUEUE_BYTES);
    // With five zeros nothing times out. A port keeps the timeouts of its last program.
    if (!kernel32.SetCommTimeouts(this.handle, new Uint32Array(5))) {
      throw openingError(this.name, kernel32.GetLastError());
    }
    this.configure(line);
    kernel32.PurgeComm(this.handle, PURGE_RXCLEAR);
  }

  configure(line: LineSettings): void {
    const settingsOf = (line: LineSettings) =>
      `${line.baud} baud, ${framingOf(line)}${line.rtscts ? " with RTS/CTS" : ""}`;
    const before = this.#line;
    const sameSettings = before !== undefined && settingsOf(before) === settingsOf(line);
    if (sameSettings && before.dtr === line.dtr && before.rts === line.rts) return;
    // Some drivers lose bytes at `SetCommState`, so a signal alone is changed without it.
    if (!sameSettings || !this.#setSignals(line)) {
      if (!this.#setState(line)) {
        throw new DeviceError(
          `Cannot set ${this.name} to ${settingsOf(line)}: its driver refuses it ` +
            `(Windows error ${kernel32.GetLastError()})\n` +
            "Try a standard rate such as 115200 with 8N1, or another version of the driver.",
        );
      }
      // Other drivers act only on these. A port without wires has none to set.
      this.#setSignals(line);
    }
    this.#line = line;
  }

  readable(): number | undefined {
    return this.#queued(IN_QUEUE);
  }

  unsent(): number {
    return this.#queued(OUT_QUEUE) ?? 0;
  }

  /** Opening a port at 1,200 baud only to close it is how a script asks for the bootloader. */
  close(used: boolean): void {
    // Bytes that flow control holds back would hold up the closing too.
    if (this.unsent() > 0) kernel32.PurgeComm(this.handle, PURGE_TXCLEAR);
    if (used && this.#line?.baud === BOOTLOADER_BAUD) {
      this.#setState({ ...this.#line, baud: PLAIN_BAUD });
    }
    kernel32.CloseHandle(this.handle);
    held.delete(comPortName(this.name)!);
  }

  /** Returns whether the driver took it. It may take the nearest rate that it has, unasked. */
  #setState(line: LineSettings): boolean {
    const state = emptyControlBlock();
    if (!kernel32.GetCommState(this.handle, state)) return false;
    if (!kernel32.SetCommState(this.handle, controlBlockFor(state, line))) return false;
    const taken = kernel32.GetCommState(this.handle, state) ? baudOf(state) : line.baud;
    if (taken !== line.baud) this.driverRates.set(line.baud, taken);
    return true;
  }

  /** DTR comes last, since Microsoft's USB driver tells the device of RTS only along with it. */
  #setSignals({ dtr, rts, rtscts }: LineSettings): boolean {
    const set = (code: number) => kernel32.EscapeCommFunction(this.handle, code) !== 0;
    return (rtscts || set(rts ? SETRTS : CLRRTS)) && set(dtr ? SETDTR : CLRDTR);
  }

  #queued(place: number): number | undefined {
    const answered = kernel32.ClearCommError(this.handle, this.#errors, this.#status);
    return answered ? this.#status[place] : undefined;
  }
}

/** Opens `COM3`, `com12` or `\\.\COM12`, which no other program can then open. */
export async function openComPort(name: string, line: LineSettings): Promise<Link> {
  checkDenoVersion(Deno.version.deno);
  const port = comPortName(name)!;
  if (held.has(port)) {
    throw new DeviceError(
      `Cannot open ${name}: it is in use by this script\nClose it there first.`,
    );
  }
  // Above COM9, Windows knows a port only by this long form.
  const handle = openDevice(`\\\\.\\${port}`);
  if (handle === INVALID_HANDLE) throw openingError(name, kernel32.GetLastError());
  const owner = new ComPort(name, handle);
  try {
    owner.prepare(line);
    return new HandleLink(name, line, owner, await Outbox.open(handle));
  } catch (error) {
    owner.close(true);
    throw error;
  }
}
