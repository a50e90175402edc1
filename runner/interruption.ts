import { EXIT_CODES } from "../base/errors.ts";

/** Ctrl-C, a polite kill, and a terminal that closes. */
export const STOP_SIGNALS: readonly Deno.Signal[] = Deno.build.os === "windows"
  ? ["SIGINT", "SIGBREAK"]
  : ["SIGINT", "SIGTERM", "SIGHUP"];

/** Longer than a bench may take to close. */
export const STOP_PATIENCE_MILLISECONDS = 8000;

/** A launcher passes on the Ctrl-C that the terminal has sent us too; that is still one. */
const ECHO_MILLISECONDS = 500;

/** Aborts on a signal to stop, so that a command can leave outputs safe. A second one exits. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  let first: number | undefined;
  for (const signal of STOP_SIGNALS) {
    Deno.addSignalListener(signal, () => {
      first ??= performance.now();
      if (performance.now() - first > ECHO_MILLISECONDS) Deno.exit(EXIT_CODES.interrupted);
      controller.abort();
    });
  }
  return controller.signal;
}
