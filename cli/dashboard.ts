import { InvalidArgumentError, Option } from "@commander-js/extra-typings";
import type { DashboardSettings, DashboardWatcher } from "../web/start.ts";

function portNumber(text: string): number {
  if (/^\d+$/.test(text) && +text <= 65_535) return +text;
  throw new InvalidArgumentError("Give a port from 0 to 65535.");
}

export const dashboardOption = new Option("--dashboard", "show the run live in a browser");
export const portOption = new Option(
  "--port <n>",
  "the dashboard's port (default: the first free from 8417)",
)
  .argParser(portNumber);
export const hostOption = new Option(
  "--host <address>",
  "the dashboard's address; other than 127.0.0.1, its link carries a token",
);
export const fontOption = new Option(
  "--font <png>",
  "a glyph sheet for the dashboard; FILE.png:8x16 gives its cell size",
);

/** The values of the options above, and what the command itself decides. */
export interface DashboardOptions extends Omit<DashboardSettings, "font" | "passInterrupt"> {
  readonly font?: string;
  /** Stdout then holds the JSON document alone. */
  readonly json?: boolean;
}

export interface Dashboard extends DashboardWatcher {
  /** Keeps the page up until Ctrl-C where someone is at the terminal, then closes it. */
  linger(signal: AbortSignal): Promise<void>;
  close(): void;
}

async function loadFont(option: string): Promise<DashboardSettings["font"]> {
  const { loadGlyphSheet } = await import("../runner/files/load_glyph_sheet.ts");
  const [, path = option, cell] = /^(.+):(\d+x\d+)$/i.exec(option) ?? [];
  return await loadGlyphSheet(path, { cell });
}

/** Serves the dashboard and prints its address. The server's code loads only now. */
export async function openDashboard(options: DashboardOptions = {}): Promise<Dashboard> {
  const { startDashboard } = await import("../web/start.ts");
  const { namedRules } = await import("./project_rules.ts");
  const font = options.font === undefined ? null : await loadFont(options.font);
  const { url, watcher, close } = await startDashboard({
    ...options,
    font,
    named: options.named ?? await namedRules(undefined, options.project),
    // The REPL has its own use for Ctrl-C.
    passInterrupt: !options.interactive || options.tasks !== undefined,
  });
  (options.json ? console.error : console.log)(`Dashboard: ${url}`);
  return {
    ...watcher,
    close,
    async linger(signal) {
      if (Deno.stdout.isTerminal() && !signal.aborted) {
        console.error(`The dashboard stays at ${url} until Ctrl-C.`);
        await new Promise((resolve) => signal.addEventListener("abort", resolve));
      }
      close();
    },
  };
}
