import type { autoDetect } from "@serialport/bindings-cpp";
import { checkDenoVersion } from "../../base/deno_version.ts";
import { DeviceError } from "../../base/errors.ts";
import { sleep, wallClock } from "./clock.ts";
import { DescriptorLink, type DescriptorOwner } from "./descriptor_link.ts";
import { lastError, libc, TERMINAL_FLAGS } from "./libc.ts";
import {
  bitsPerFrame,
  BOOTLOADER_BAUD,
  DEFAULT_LINE,
  framingOf,
  type LineSettings,
  PLAIN_BAUD,
} from "./line.ts";
import type { Link } from "./link.ts";
import { busyError, missingError, permissionError } from "./port_problems.ts";
import {
  discardUnsent,
  hasFraming,
  readBaud,
  setExclusive,
  setFraming,
  setSignal,
  unsentBytes,
} from "./termios.ts";

type Binding = Awaited<ReturnType<ReturnType<typeof autoDetect>["open"]>>;

const EPERM = 1, ENOENT = 2, ENXIO = 6, EACCES = 13, EBUSY = 16, ENODEV = 19;
const LOCK_EX = 2, LOCK_NB = 4;

/**
 * Opens and locks a port before anything touches its settings. `@serialport` does it the other way
 * round, so that a refused opening would change the line under the program that holds it.
 */
function lockPort(path: string): number {
  if (path.includes("\0")) throw missingError(path);
  const fd = libc.open(new TextEncoder().encode(`${path}\0`), TERMINAL_FLAGS);
  if (fd < 0) {
    const { code, text } = lastError();
    if (code === EACCES || code === EPERM) throw permissionError(path);
    if (code === EBUSY) throw busyError(path);
    if ([ENOENT, ENXIO, ENODEV].includes(code)) throw missingError(path);
    throw new DeviceError(`Cannot open ${path}: ${text}`);
  }
  const isPort = libc.isatty(fd) === 1;
  if (isPort && libc.flock(fd, LOCK_EX | LOCK_NB) === 0) return fd;
  libc.close(fd);
  if (isPort) throw busyError(path);
  const hint = /\.hex$/i.test(path) ? `\nTo emulate that firmware, use uno:${path}.` : "";
  throw new DeviceError(`Cannot open ${path}: it is not a serial port${hint}`);
}

function reasonOf(error: unknown): string {
  const text = error instanceof Error ? error.message : String(error);
  return text.replace(/^Error:? /, "").replace(/(,? cannot open| \|\|).*/i, "").toLowerCase();
}

/** An open port's settings. `os` decides the order in which they are made. */
export class SerialPort implements DescriptorOwner {
  readonly driverRates = new Map<number, number>();
  /** A pseudo-terminal has no wire, so it has no framing or signals to refuse. */
  readonly #pseudo: boolean;
  /** As an opening leaves it: the system raises DTR and RTS. */
  #line: LineSettings;

  constructor(
    private readonly path: string,
    private readonly fd: number,
    private readonly binding: Binding,
    private readonly os: typeof Deno.build.os = Deno.build.os,
  ) {
    this.#pseudo = /^\/dev\/(pts\/|ttys\d)/.test(Deno.realPathSync(path));
    this.#line = { ...DEFAULT_LINE, baud: binding.openOptions.baudRate };
    // On a pseudo-terminal the mark would outlive a killed process, and lock everyone out.
    if (!this.#pseudo) setExclusive(fd, true);
  }

  async configure(line: LineSettings): Promise<void> {
    const before = this.#line;
    const refuse = (what: string) =>
      new DeviceError(`Cannot set ${this.path} to ${what}: its driver does not have it`);
    await this.#drain();
    // macOS refuses any change of framing while the port is at a rate that is not a standard one.
    if (this.os === "darwin" && !hasFraming(this.fd, line)) await this.#setBaud(PLAIN_BAUD);
    const framed = setFraming(this.fd, line) || this.#pseudo;
    await this.#setBaud(framed ? line.baud : before.baud);
    if (!framed) throw refuse(framingOf(line) + (line.rtscts ? " with RTS/CTS" : ""));
    // A driver may take the nearest rate that it has, without an error.
    const taken = readBaud(this.fd) ?? line.baud;
    if (taken !== line.baud) this.driverRates.set(line.baud, taken);
    for (const signal of ["dtr", "rts"] as const) {
      if (line[signal] === before[signal] || this.#pseudo) continue;
      if (!setSignal(this.fd, signal, line[signal])) throw refuse(`a level on ${signal}`);
    }
    this.#line = line;
  }

  /** Opening a port at 1,200 baud only to close it is how a script asks for the bootloader. */
  discardUnsent(): number {
    const unsent = unsentBytes(this.fd);
    if (unsent > 0) discardUnsent(this.fd);
    return unsent;
  }

  async close(used: boolean): Promise<void> {
    if (!await this.#drain()) discardUnsent(this.fd);
    if (used && this.#line.baud === BOOTLOADER_BAUD) {
      await this.#setBaud(PLAIN_BAUD).catch(() => {});
    }
    setExclusive(this.fd, false);
    libc.close(this.fd);
    // Closing an unplugged port can fail, and still frees it.
    await this.binding.close().catch(() => {});
  }

  /** A change of rate throws away unread bytes, so it is made only where it is one. */
  async #setBaud(baud: number): Promise<void> {
    if (baud === this.#line.baud) return;
    await this.binding.update({ baudRate: baud }).catch((error) => {
      throw new DeviceError(`Cannot set ${this.path} to ${baud} baud: ${reasonOf(error)}`);
    });
    this.#line = { ...this.#line, baud };
  }

  /** Waits while the driver's bytes leave. Returns false if they are stuck, as under flow control. */
  async #drain(): Promise<boolean> {
    // A driver passes bytes on in blocks, so its count can stand still for a block's time.
    const patience = 0.5 + 512 * bitsPerFrame(this.#line) / this.#line.baud;
    for (let least = Infinity, movedAt = 0;; await sleep(wallClock, 0.002)) {
      const unsent = unsentBytes(this.fd);
      if (unsent === 0) return true;
      if (unsent < least) [least, movedAt] = [unsent, wallClock.now()];
      else if (wallClock.now() - movedAt > patience) return false;
    }
  }
}

/** `@serialport` sets the port up. Its streams fail under Deno, so data goes by FFI. */
export async function openSerialPort(path: string, line: LineSettings, name = path): Promise<Link> {
  checkDenoVersion(Deno.version.deno);
  const { autoDetect } = await import("@serialport/bindings-cpp");
  const fd = lockPort(path);
  const binding = await autoDetect().open({ path, baudRate: line.baud, lock: false })
    .catch((error) => {
      libc.close(fd);
      throw new DeviceError(`Cannot open ${path} at ${line.baud} baud: ${reasonOf(error)}`);
    });
  const port = new SerialPort(path, fd, binding);
  await port.configure(line).catch(async (error) => {
    await port.close(true);
    throw error;
  });
  return new DescriptorLink(name, fd, line, port);
}
