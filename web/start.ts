import type { Watcher } from "../runner/run_scenario.ts";

export function startDashboard(): Promise<
  { url: string; watcher: Watcher; close(): Promise<void> }
> {
  return Promise.reject(new Error("Cannot start the dashboard: it is not built yet"));
}
