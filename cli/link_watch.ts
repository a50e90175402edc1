// `--dashboard` on the commands that measure a link.
import { UsageError } from "../base/errors.ts";
import type { LinkProgress } from "../hw/link_bench/progress.ts";
import type { ClockKind } from "../hw/links/clock.ts";
import { interruption } from "../runner/interruption.ts";
import type { ScenarioResult } from "../runner/run_scenario.ts";
import { openDashboard } from "./dashboard.ts";

interface Flags {
  readonly dashboard?: boolean;
  readonly port?: number;
  readonly host?: string;
  readonly json?: boolean;
}

/** What a benchmark tells the page. Without `--dashboard`, its calls do nothing. */
export interface LinkWatch {
  /** Aborts at Ctrl-C, and at the page's "All off". */
  readonly signal: AbortSignal;
  /** `run` names what is being measured, such as one baud rate of a sweep. */
  progress(run: string, clock: ClockKind, progress?: LinkProgress): void;
  /** Shows the figures, and why the benchmark ended early if it did. */
  conclude(entries: readonly ScenarioResult[], error?: string): void;
}

/** Runs `benchmark` in view of a page if the flags ask for one, and keeps that up afterwards. */
export async function watchingLink(
  device: string,
  { dashboard: wanted, port, host, json }: Flags,
  benchmark: (watch: LinkWatch) => Promise<void>,
): Promise<void> {
  const interrupted = interruption();
  if (!wanted) {
    if ((port ?? host) === undefined) {
      return await benchmark({
        signal: interrupted,
        progress() {},
        conclude() {},
      });
    }
    const flag = port === undefined ? "--host" : "--port";
    throw new UsageError(`Cannot use ${flag} without a dashboard\nAdd --dashboard.`);
  }
  const { Bench } = await import("../runner/bench.ts");
  const bench = new Bench({ seed: 0, device }), stop = new AbortController();
  const onAllOff = () => stop.abort();
  const dashboard = await openDashboard({ port, host, json, scripted: false, onAllOff });
  const signal = AbortSignal.any([interrupted, stop.signal]);
  dashboard.begin(device, bench);
  const conclude: LinkWatch["conclude"] = (entries, error) => {
    for (const { name, measurements, warnings } of entries) {
      const suffix = entries.length > 1 ? `, ${name}` : "";
      for (const one of measurements) {
        bench.events.emit("measurement", { ...one, name: one.name + suffix });
      }
      for (const warning of warnings) bench.events.emit("warning", warning);
    }
    const message = error ?? (signal.aborted ? "The benchmark was stopped early." : undefined);
    const passed = entries.every(({ outcome }) => outcome === "passed");
    dashboard.end({
      ...{ name: device, seed: 0, measurements: [], warnings: [] },
      outcome: message !== undefined ? "error" : passed ? "passed" : "failed",
      error: message === undefined ? undefined : { fault: "device", message, at: [] },
    });
  };
  try {
    await benchmark({
      signal,
      progress: (run, clock, now) => dashboard.plot({ name: device, clock }, run, now),
      conclude,
    });
    await dashboard.linger(interrupted);
  } finally {
    dashboard.close();
  }
}
