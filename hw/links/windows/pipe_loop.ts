import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { DeviceError } from "../../../base/errors.ts";
import type { LineSettings, Link } from "../link.ts";
import { HandleLink, type HandleOwner } from "./handle_link.ts";
import { FILE_FLAG_OVERLAPPED, INVALID_HANDLE, kernel32, openDevice, wide } from "./kernel32.ts";
import { Outbox } from "./outbox.ts";

const PIPE_ACCESS_DUPLEX = 3, PIPE_REJECT_REMOTE_CLIENTS = 8;
const PIPE_BYTES = 65_536;

/** `loop` where there are no pseudo-terminals: a pipe whose far end echoes from another thread. */
export async function openPipeLoop(line: LineSettings): Promise<Link> {
  const path = `\\\\.\\pipe\\gridbench-${crypto.randomUUID()}`;
  const far = kernel32.CreateNamedPipeW(
    wide(path),
    PIPE_ACCESS_DUPLEX | FILE_FLAG_OVERLAPPED,
    PIPE_REJECT_REMOTE_CLIENTS,
    1,
    PIPE_BYTES,
    PIPE_BYTES,
    0,
    null,
  );
  const handle = far === INVALID_HANDLE ? far : openDevice(path);
  if (handle === INVALID_HANDLE) {
    throw new DeviceError(`Cannot make a pipe for loop: Windows error ${kernel32.GetLastError()}`);
  }
  const echo = new Worker(new URL("./pipe_echo.worker.ts", import.meta.url), { workerData: far });
  const [outbox] = await Promise.all([Outbox.open(handle), once(echo, "message")]);
  echo.unref();
  const pipe: HandleOwner = {
    handle,
    // A read of a pipe ends with its first bytes, however many it asks for.
    readable: () => PIPE_BYTES,
    unsent: () => 0,
    configure() {},
    close: () => kernel32.CloseHandle(handle),
  };
  return new HandleLink("loop", line, pipe, outbox);
}
