import { EXIT_CODES } from "../runner/faults.ts";

/** Aborts on Ctrl-C or SIGTERM, so that a command can leave outputs safe. A second one exits. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  for (
    const signal of Deno.build.os === "windows"
      ? ["SIGINT"] as const
      : ["SIGINT", "SIGTERM"] as const
  ) {
    Deno.addSignalListener(signal, () => {
      if (controller.signal.aborted) Deno.exit(EXIT_CODES.interrupted);
      controller.abort();
    });
  }
  return controller.signal;
}
