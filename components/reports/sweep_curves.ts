// Turns the runs of a sweep over baud rates or packet sizes into curves.
import { figure } from "../../base/format.ts";
import type { ScenarioResult } from "../../runner/run_scenario.ts";
import type { Line } from "../charts/LineChart.tsx";
import { showIn } from "../quantity.ts";

/** One figure against one setting, with a line for each choice of the other settings. */
export interface Curves {
  /** The measurement's name. */
  readonly name: string;
  /** The measurement's unit. */
  readonly unit: string;
  /** What a person calls the setting. */
  readonly setting: string;
  /** Each has a name where there are several. */
  readonly lines: readonly Line[];
}

const DRAWN = ["throughput", "latency p50", "latency p99"];
const SETTING_NAMES = new Map([["baud", "baud rate"], ["packet", "packet size in bytes"]]);

/** The setting with the most values goes along the axis. Empty where no setting varies. */
export function curvesOf(scenarios: readonly ScenarioResult[]): Curves[] {
  const runs = scenarios.flatMap(({ series, measurements }) =>
    series ? [{ settings: series.settings, measurements }] : []
  );
  const variety = (key: string) => new Set(runs.map(({ settings }) => settings[key])).size;
  const [along, ...others] = Object.keys(runs[0]?.settings ?? {})
    .filter((key) => variety(key) > 1).sort((a, b) => variety(b) - variety(a));
  if (along === undefined) return [];
  const groups = Map.groupBy(
    runs.filter(({ settings }) => settings[along] > 0)
      .sort((a, b) => a.settings[along] - b.settings[along]),
    ({ settings }) => others.map((key) => `${key} ${figure(settings[key] ?? NaN)}`).join(", "),
  );
  return runs[0].measurements.filter(({ name }) => DRAWN.includes(name)).map(({ name, unit }) => {
    const lines = [...groups].map(([choice, runs]) => ({
      name: choice || undefined,
      points: runs.flatMap(({ settings: { [along]: x }, measurements }) => {
        const y = measurements.find((one) => one.name === name)?.value ?? NaN;
        const label = `${along} ${figure(x)}: ${showIn(unit)(y)}`;
        return Number.isFinite(y) ? [{ x, y, label }] : [];
      }),
    }));
    return { name, unit, setting: SETTING_NAMES.get(along) ?? along, lines };
  });
}
