import type { JSX } from "preact";
import { figure } from "../../base/format.ts";
import type { ScenarioResult } from "../../runner/run_scenario.ts";
import { settingsAxis } from "../charts/axis.ts";
import { LineChart } from "../charts/LineChart.tsx";
import { type Range, RangeChart } from "../charts/RangeChart.tsx";
import { showIn, showShare } from "../quantity.ts";
import { curvesOf } from "./sweep_curves.ts";

function curveCharts(scenarios: readonly ScenarioResult[]): JSX.Element[] {
  return curvesOf(scenarios).map(({ name, unit, setting, lines }) => (
    <LineChart
      key={name}
      title={name}
      summary={`by ${setting}, on a logarithmic axis`}
      lines={lines}
      x={settingsAxis(lines.flatMap(({ points }) => points.map(({ x }) => x)), figure)}
      showY={showIn(unit)}
    />
  ));
}

function variantCharts(scenarios: readonly ScenarioResult[]): JSX.Element[] {
  const variants = scenarios.flatMap(({ seeds, measurements }) => {
    const passRate = measurements.find(({ name }) => name === "pass rate")?.value;
    return seeds && passRate !== undefined ? [{ ...seeds, passRate }] : [];
  });
  if (variants.length < 2) return [];
  const spreads = Map.groupBy(
    variants.flatMap(({ variant, spreads }) => spreads.map((one) => ({ ...one, variant }))),
    ({ name, unit }) => `${name} in ${unit}`,
  );
  const some = variants.length < scenarios.length ? `, for the first ${variants.length}` : "";
  return [
    <RangeChart
      key="pass rate"
      title="pass rate"
      summary={`with its 95% confidence interval${some}`}
      rows={variants.map((one) => (
        { name: one.variant, middle: one.passRate, inner: one.passInterval }
      ))}
      show={showShare}
    />,
    ...[...spreads].map(([key, all]) => (
      <RangeChart
        key={key}
        title={all[0].name}
        summary="median, 5th to 95th percentile, and extremes"
        rows={all.map(({ variant, quantiles: [min, p5, middle, p95, max] }): Range => (
          { name: variant, middle, inner: [p5, p95], outer: [min, max] }
        ))}
        show={showIn(all[0].unit)}
      />
    )),
  ];
}

/** The runs of a sweep in shared pictures. Nothing for a report that is no sweep. */
export function SideBySide(
  { scenarios }: { scenarios: readonly ScenarioResult[] },
): JSX.Element | null {
  const charts = [...curveCharts(scenarios), ...variantCharts(scenarios)];
  if (charts.length === 0) return null;
  return (
    <section class="panel">
      <header>
        <h2 class="name">Side by side</h2>
      </header>
      <div class="charts">{charts}</div>
    </section>
  );
}
