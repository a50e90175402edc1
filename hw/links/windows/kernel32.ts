// Only Windows can load this file, and so any file that imports it.

/** A Windows handle, as a number so that threads can share it. */
export type Handle = bigint;

const transfer = {
  parameters: ["usize", "buffer", "u32", "pointer", "buffer"],
  result: "i32",
} as const;
const wait = { parameters: ["usize", "u32"], result: "u32" } as const;
const onHandle = { parameters: ["usize"], result: "i32" } as const;
const withStructure = { parameters: ["usize", "buffer"], result: "i32" } as const;
const withNumber = { parameters: ["usize", "u32"], result: "i32" } as const;

/** Windows' calls on files, events and COM ports. Most give 0 for a failure. */
export const kernel32 = Deno.dlopen("kernel32.dll", {
  GetLastError: { parameters: [], result: "u32" },
  CreateFileW: {
    parameters: ["buffer", "u32", "u32", "pointer", "u32", "u32", "usize"],
    result: "usize",
  },
  CreateNamedPipeW: {
    parameters: ["buffer", "u32", "u32", "u32", "u32", "u32", "u32", "pointer"],
    result: "usize",
  },
  CloseHandle: onHandle,
  ReadFile: transfer,
  WriteFile: transfer,
  GetOverlappedResult: { parameters: ["usize", "buffer", "buffer", "i32"], result: "i32" },
  CancelIoEx: withStructure,
  CreateEventW: { parameters: ["pointer", "i32", "i32", "pointer"], result: "usize" },
  SetEvent: onHandle,
  WaitForSingleObject: wait,
  waitAsync: { ...wait, name: "WaitForSingleObject", nonblocking: true },
  LocalAlloc: { parameters: ["u32", "usize"], result: "pointer" },
  LocalFree: { parameters: ["pointer"], result: "pointer" },
  GetCommState: withStructure,
  SetCommState: withStructure,
  SetCommTimeouts: withStructure,
  SetupComm: { parameters: ["usize", "u32", "u32"], result: "i32" },
  PurgeComm: withNumber,
  EscapeCommFunction: withNumber,
  ClearCommError: { parameters: ["usize", "buffer", "buffer"], result: "i32" },
}).symbols;

// A function's first call does work of its own, which could overwrite the error that it asks for.
kernel32.GetLastError();

/** What an opening gives when it fails. */
export const INVALID_HANDLE: Handle = 2n ** 64n - 1n;
/** Lets a read and a write wait on one handle at the same time. */
export const FILE_FLAG_OVERLAPPED = 0x40000000;

const GENERIC_READ_WRITE = 0xc0000000, NO_SHARING = 0, OPEN_EXISTING = 3;

/** Text as the calls whose names end in W take it. */
export function wide(text: string): Uint16Array<ArrayBuffer> {
  return Uint16Array.from(`${text}\0`.split(""), (unit) => unit.charCodeAt(0));
}

/** Opens a port or a pipe for this process alone. A child process does not inherit it. */
export function openDevice(path: string): Handle {
  const flags = FILE_FLAG_OVERLAPPED;
  return kernel32
    .CreateFileW(wide(path), GENERIC_READ_WRITE, NO_SHARING, null, OPEN_EXISTING, flags, 0n);
}
