// The terminal settings that `@serialport` cannot change on an open port. Its own call for DTR and
// RTS also sends a break, which fails on many USB CDC devices.
import { ioctl, libc } from "./libc.ts";
import type { LineSettings } from "./line.ts";

const LINUX = {
  controlFlagsAt: 2,
  outputRateAt: 10,
  TCOFLUSH: 1,
  CS6: 0x10,
  CSTOPB: 0x40,
  PARENB: 0x100,
  PARODD: 0x200,
  CRTSCTS: 0x80000000,
  FIONREAD: 0x541b,
  TIOCEXCL: 0x540c,
  TIOCNXCL: 0x540d,
  TIOCOUTQ: 0x5411,
  TIOCMBIS: 0x5416,
  TIOCMBIC: 0x5417,
};
const DARWIN: typeof LINUX = {
  controlFlagsAt: 4,
  outputRateAt: 16,
  TCOFLUSH: 2,
  CS6: 0x100,
  CSTOPB: 0x400,
  PARENB: 0x1000,
  PARODD: 0x2000,
  CRTSCTS: 0x30000,
  FIONREAD: 0x4004667f,
  TIOCEXCL: 0x2000740d,
  TIOCNXCL: 0x2000740e,
  TIOCOUTQ: 0x40047473,
  TIOCMBIS: 0x8004746c,
  TIOCMBIC: 0x8004746b,
};
const OS = Deno.build.os === "darwin" ? DARWIN : LINUX;
const TIOCM_DTR = 2, TIOCM_RTS = 4, TCSANOW = 0;
/** Linux only: `struct termios2`, which has the rate as a plain number. */
const TCGETS2 = 0x802c542a;

/** `c_cflag` with a line's framing and flow control. */
export function controlFlags(flags: number, line: LineSettings): number {
  const kept = flags & ~(3 * OS.CS6 | OS.CSTOPB | OS.PARENB | OS.PARODD | OS.CRTSCTS);
  const parity = { none: 0, even: OS.PARENB, odd: OS.PARENB | OS.PARODD }[line.parity];
  return (kept | (line.dataBits - 5) * OS.CS6 | parity | (line.stopBits === 2 ? OS.CSTOPB : 0) |
    (line.rtscts ? OS.CRTSCTS : 0)) >>> 0;
}

/** Whether the port has a line's framing and flow control already. */
export function hasFraming(fd: number, line: LineSettings): boolean {
  const termios = new Uint32Array(32);
  if (libc.tcgetattr(fd, termios) !== 0) return false;
  return controlFlags(termios[OS.controlFlagsAt], line) === termios[OS.controlFlagsAt];
}

/** The rate that the driver has taken, where the system tells. */
export function readBaud(fd: number): number | undefined {
  const termios = new Int32Array(32);
  const known = OS === DARWIN ? libc.tcgetattr(fd, termios) === 0 : ioctl(fd, TCGETS2, termios);
  return known && termios[OS.outputRateAt] || undefined;
}

/** Returns whether the driver kept the settings: one that lacks any drops it without an error. */
export function setFraming(fd: number, line: LineSettings): boolean {
  // Larger than `struct termios` on any system.
  const termios = new Uint32Array(32);
  if (libc.tcgetattr(fd, termios) !== 0) return false;
  const wanted = controlFlags(termios[OS.controlFlagsAt], line);
  if (wanted === termios[OS.controlFlagsAt]) return true;
  termios[OS.controlFlagsAt] = wanted;
  libc.tcsetattr(fd, TCSANOW, termios);
  return libc.tcgetattr(fd, termios) === 0 && termios[OS.controlFlagsAt] === wanted;
}

/** Returns whether the port has such a signal. */
export function setSignal(fd: number, signal: "dtr" | "rts", on: boolean): boolean {
  const bit = Int32Array.of(signal === "dtr" ? TIOCM_DTR : TIOCM_RTS);
  return ioctl(fd, on ? OS.TIOCMBIS : OS.TIOCMBIC, bit);
}

/** Makes the kernel refuse other openings, except by root. */
export function setExclusive(fd: number, on: boolean): void {
  ioctl(fd, on ? OS.TIOCEXCL : OS.TIOCNXCL);
}

const unread = new Int32Array(1);

/** Whether a read would find nothing. Unlike a read or a poll, asking never puts the thread to sleep. */
export function nothingToRead(fd: number): boolean {
  return ioctl(fd, OS.FIONREAD, unread) && unread[0] === 0;
}

/** How many written bytes the driver still holds. */
export function unsentBytes(fd: number): number {
  const count = new Int32Array(1);
  return ioctl(fd, OS.TIOCOUTQ, count) ? count[0] : 0;
}

/** Throws away what the driver still holds, which would else hold up a close for 30 s. */
export function discardUnsent(fd: number): void {
  libc.tcflush(fd, OS.TCOFLUSH);
}
