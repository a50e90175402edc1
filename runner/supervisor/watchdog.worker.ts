import { EXIT_CODES } from "../../base/errors.ts";
import { STOP_SIGNALS } from "../interruption.ts";
import { toExactJson } from "../reports/exact_json.ts";
import { type Handover, HANDOVER_VARIABLE, type Order } from "./watchdog.ts";

/** How long the main thread may leave a question unanswered. */
const PATIENCE_MILLISECONDS = 2000;
const LAST_WORDS = "Cannot stop the script: it is in a loop that never yields, so gridbench ends";

const notes: unknown[] = [];
let successor: string[] | undefined;
let interrupted = false;
let limit: ReturnType<typeof setTimeout> | undefined;
let question: ReturnType<typeof setTimeout> | undefined;
let overdue = false;

/** `Deno.exit` would end only this thread. */
async function replaceProcess(): Promise<void> {
  const exitCode = EXIT_CODES[interrupted ? "interrupted" : "script"];
  if (Deno.build.os === "windows") {
    console.error(LAST_WORDS);
    return (await import("../windows/console_api.ts")).endProcess(exitCode);
  }
  const libc = Deno.dlopen(Deno.build.os === "darwin" ? "libSystem.B.dylib" : "libc.so.6", {
    execv: { parameters: ["buffer", "buffer"], result: "i32" },
    _exit: { parameters: ["i32"], result: "void" },
  }).symbols;
  if (successor) {
    const path = Deno.makeTempFileSync({ prefix: "gridbench-" });
    Deno.writeTextFileSync(path, toExactJson({ interrupted, notes } satisfies Handover<unknown>));
    Deno.env.set(HANDOVER_VARIABLE, path);
    const words = successor.map((word) => new TextEncoder().encode(`${word}\0`));
    const pointers = words.map((word) => Deno.UnsafePointer.value(Deno.UnsafePointer.of(word)));
    libc.execv(words[0], new BigUint64Array([...pointers, 0n]));
  }
  console.error(LAST_WORDS);
  libc._exit(exitCode);
}

function ask(): void {
  question ??= setTimeout(replaceProcess, PATIENCE_MILLISECONDS);
  self.postMessage("alive?");
}

function setLimit(seconds: number): void {
  clearTimeout(limit);
  overdue = false;
  if (seconds === 0) return;
  limit = setTimeout(() => {
    overdue = true;
    ask();
  }, Math.min(seconds * 1000, 2 ** 31 - 1));
}

self.onmessage = ({ data: order }: MessageEvent<Order>) => {
  if (order.type === "note") notes.push(order.note);
  else if (order.type === "limit") setLimit(order.seconds);
  else if (order.type === "alive") {
    clearTimeout(question);
    question = undefined;
    // A deferred clean-up can loop too.
    if (overdue) limit = setTimeout(ask, PATIENCE_MILLISECONDS / 4);
  } else {
    successor = order.successor;
    for (const signal of STOP_SIGNALS) {
      Deno.addSignalListener(signal, () => {
        interrupted = true;
        Atomics.add(order.signals, 0, 1);
        ask();
      });
    }
    Atomics.store(order.ready, 0, 1);
    Atomics.notify(order.ready, 0);
  }
};
