import { Option } from "@commander-js/extra-typings";
import type { Watcher } from "../runner/run_scenario.ts";

export const dashboardOption = new Option("--dashboard", "show the run live in a browser");

export interface Dashboard extends Watcher {
  /** Keeps the page up until Ctrl-C where someone is at the terminal, then closes it. */
  linger(signal: AbortSignal): Promise<void>;
  close(): Promise<void>;
}

/** Serves the dashboard and prints its address. The server's code loads only now. */
export async function openDashboard(): Promise<Dashboard> {
  const { startDashboard } = await import("../web/start.ts");
  const { url, watcher, close } = await startDashboard();
  console.error(`Dashboard: ${url}`);
  return {
    ...watcher,
    close,
    async linger(signal) {
      if (Deno.stdout.isTerminal() && !signal.aborted) {
        console.error(`The dashboard stays at ${url} until Ctrl-C.`);
        await new Promise((resolve) => signal.addEventListener("abort", resolve));
      }
      await close();
    },
  };
}
