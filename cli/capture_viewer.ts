// `--dashboard` on `pwm` and `decode`.
import { Option } from "@commander-js/extra-typings";
import { UsageError } from "../base/errors.ts";
import { interruption } from "../runner/interruption.ts";
import type { ShownCapture } from "../web/capture/open_capture.ts";
import type { Address } from "../web/listen.ts";

export const viewerOption = new Option(
  "--dashboard",
  "pan and zoom through the edges in a browser, until Ctrl-C",
);

/** The values of `viewerOption`, `portOption`, `hostOption` and `jsonOption`. */
export interface ViewerOptions extends Address {
  readonly dashboard?: boolean;
  readonly json?: boolean;
}

/** A page has room for so many channels. */
const MOST_CHANNELS = 16;

/** Refuses an address with nothing to serve there. */
export function checkViewerFlags(options: ViewerOptions): void {
  const stray = (["port", "host"] as const).find((flag) => options[flag] !== undefined);
  if (!stray || options.dashboard) return;
  throw new UsageError(`Cannot use --${stray} with nothing to serve\nAdd --dashboard.`);
}

/** As many channels as a page has room for, and a note where that is not all. */
export function firstChannels<Channel>(
  all: readonly Channel[],
): { shown: Channel[]; notes: string[] } {
  const note = `${MOST_CHANNELS} of ${all.length} channels are shown. Choose with --channel.`;
  return { shown: all.slice(0, MOST_CHANNELS), notes: all.length > MOST_CHANNELS ? [note] : [] };
}

/** Serves the viewer until Ctrl-C, and then exits with the code that the command has set. */
export async function showCapture(shown: ShownCapture, options: ViewerOptions): Promise<never> {
  const signal = interruption();
  const stopped = new Promise((resolve) => signal.addEventListener("abort", resolve));
  const { serveCapture } = await import("../web/capture/serve.ts");
  const url = await serveCapture(shown, options);
  // Under --json, stdout holds the command's own document alone.
  console[options.json ? "error" : "log"](`\nDashboard: ${url}`);
  console.error("It stays until Ctrl-C.");
  await stopped;
  Deno.exit();
}
