const darwin = Deno.build.os === "darwin", windows = Deno.build.os === "windows";

const CALLS = {
  open: { parameters: ["buffer", "i32"], result: "i32" },
  read: { parameters: ["i32", "buffer", "usize"], result: "i32" },
  write: { parameters: ["i32", "buffer", "usize"], result: "i32" },
  close: { parameters: ["i32"], result: "i32" },
  poll: { parameters: ["buffer", "u32", "i32"], result: "i32" },
  pollAsync: {
    name: "poll",
    parameters: ["buffer", "u32", "i32"],
    result: "i32",
    nonblocking: true,
  },
  sched_yield: { parameters: [], result: "i32" },
  flock: { parameters: ["i32", "i32"], result: "i32" },
  isatty: { parameters: ["i32"], result: "i32" },
  cfmakeraw: { parameters: ["buffer"], result: "void" },
  cfsetspeed: { parameters: ["buffer", "usize"], result: "i32" },
  tcflush: { parameters: ["i32", "i32"], result: "i32" },
  tcgetattr: { parameters: ["i32", "buffer"], result: "i32" },
  tcsetattr: { parameters: ["i32", "i32", "buffer"], result: "i32" },
  ioctl: {
    parameters: ["i32", "usize", "buffer", "i32", "i32", "i32", "i32", "i32", "buffer"],
    result: "i32",
  },
  strerror: { parameters: ["i32"], result: "pointer" },
  posix_openpt: { parameters: ["i32"], result: "i32" },
  grantpt: { parameters: ["i32"], result: "i32" },
  unlockpt: { parameters: ["i32"], result: "i32" },
  ptsname: { parameters: ["i32"], result: "pointer" },
  errnoLocation: {
    name: darwin ? "__error" : "__errno_location",
    parameters: [],
    result: "pointer",
  },
} as const;

/** The C library's calls on file descriptors. Windows can import this file, but has none of them. */
export const libc: Deno.StaticForeignLibraryInterface<typeof CALLS> = windows
  ? Object.create(null)
  : Deno.dlopen(darwin ? "libSystem.B.dylib" : "libc.so.6", CALLS).symbols;

export const POLLIN = 1, POLLOUT = 4;

/** O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC */
export const TERMINAL_FLAGS = darwin
  ? 0x2 | 0x20000 | 0x4 | 0x1000000
  : 0x2 | 0x100 | 0x800 | 0x80000;

/** The argument goes twice: on Apple silicon a variadic one is read from the stack. */
export function ioctl(fd: number, request: number, value = new Int32Array(1)): boolean {
  return libc.ioctl(fd, BigInt(request), value, 0, 0, 0, 0, 0, value) === 0;
}

// Fetched once: errno is the thread's own, and any further call could overwrite it.
const errno = windows
  ? new Int32Array(1)
  : new Int32Array(Deno.UnsafePointerView.getArrayBuffer(libc.errnoLocation()!, 4));
const EINTR = 4, EAGAIN = darwin ? 35 : 11;

/** Whether the call that has just failed only needs to be tried again. */
export function shouldRetry(): boolean {
  return errno[0] === EAGAIN || errno[0] === EINTR;
}

/** Why the call that has just failed did so. */
export function lastError(): { code: number; text: string } {
  const code = errno[0];
  return { code, text: Deno.UnsafePointerView.getCString(libc.strerror(code)!).toLowerCase() };
}

/** A `struct pollfd`, on a little-endian machine. */
export function pollRequest(fd: number, events: number): Int32Array<ArrayBuffer> {
  return Int32Array.of(fd, events);
}
