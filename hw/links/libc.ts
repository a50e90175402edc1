const darwin = Deno.build.os === "darwin";

/** The C library's calls on file descriptors. */
export const libc = Deno.dlopen(darwin ? "libSystem.B.dylib" : "libc.so.6", {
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
  posix_openpt: { parameters: ["i32"], result: "i32" },
  grantpt: { parameters: ["i32"], result: "i32" },
  unlockpt: { parameters: ["i32"], result: "i32" },
  ptsname: { parameters: ["i32"], result: "pointer" },
  errnoLocation: {
    name: darwin ? "__error" : "__errno_location",
    parameters: [],
    result: "pointer",
  },
}).symbols;

export const POLLIN = 1, POLLOUT = 4;

// Fetched once: errno is the thread's own, and any further call could overwrite it.
const errno = new Int32Array(Deno.UnsafePointerView.getArrayBuffer(libc.errnoLocation()!, 4));
const EINTR = 4, EAGAIN = darwin ? 35 : 11;

/** Whether the call that has just failed only needs to be tried again. */
export function shouldRetry(): boolean {
  return errno[0] === EAGAIN || errno[0] === EINTR;
}

/** A `struct pollfd`, on a little-endian machine. */
export function pollRequest(fd: number, events: number): Int32Array<ArrayBuffer> {
  return Int32Array.of(fd, events);
}
