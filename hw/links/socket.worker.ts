// Owns a network link's socket, so that writes and heartbeats go on while the script computes.
import { connect } from "node:net";
import { parentPort, workerData } from "node:worker_threads";
import type { FromSocket, SocketOrder, ToSocket } from "./socket_thread.ts";

/** Above this many bytes that the script has not read, the far end is made to wait. */
const MOST_UNREAD = 1 << 20;

const { host, port, unread, unwritten }: SocketOrder = workerData;
const tell = (message: FromSocket) => parentPort!.postMessage(message);
const heartbeats = new Map<number, ReturnType<typeof setInterval>>();
const socket = connect({ host, port, noDelay: true, keepAlive: true, keepAliveInitialDelay: 5000 });
let code: string | undefined;

function resumeOnceRead(): void {
  if (Atomics.load(unread, 0) < MOST_UNREAD) socket.resume();
  else if (!socket.destroyed) setTimeout(resumeOnceRead, 5);
}

socket.on("connect", () => tell({ kind: "connected" }));
socket.on("error", (error: Error & { code?: string }) => code = error.code ?? error.message);
socket.on("close", () => {
  heartbeats.forEach((timer) => clearInterval(timer));
  tell({ kind: "closed", code });
});
socket.on("data", (chunk: Uint8Array) => {
  tell({ kind: "data", bytes: new Uint8Array(chunk) });
  if (Atomics.add(unread, 0, chunk.length) < MOST_UNREAD) return;
  socket.pause();
  resumeOnceRead();
});

parentPort!.on("message", (message: ToSocket) => {
  if (message.kind === "write") {
    socket.write(message.bytes, (error) => {
      Atomics.sub(unwritten, 0, 1);
      Atomics.notify(unwritten, 0);
      if (!error) tell({ kind: "written" });
    });
  } else if (message.kind === "beat") {
    const beat = () =>
      socket.writable && socket.writableLength === 0 && socket.write(message.bytes);
    beat();
    heartbeats.set(message.id, setInterval(beat, message.everySeconds * 1000));
  } else if (message.kind === "rest") {
    clearInterval(heartbeats.get(message.id));
  } else {
    heartbeats.forEach((timer) => clearInterval(timer));
    // A bridge frees its port when it sees the end, and then closes too. One that does not is cut.
    socket.end();
    setTimeout(() => socket.destroy(), socket.connecting ? 0 : 1000);
  }
});
