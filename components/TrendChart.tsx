import type { JSX } from "preact";
import { showFor } from "./quantity.ts";
import { timeOfDay } from "./time_of_day.ts";
import type { Trend } from "./trends.ts";

const WIDTH = 280, HEIGHT = 70, MARGIN = 6;

/** A measurement across runs, between the newest run's limits. */
export function TrendChart({ trend: { scenario, device, points } }: { trend: Trend }): JSX.Element {
  const { name, value, unit, clock, min, max } = points.at(-1)!.measurement;
  const show = showFor({ name, unit }, points.at(-1)!.run.command);
  const drawn = points.filter(({ measurement }) => Number.isFinite(measurement.value));
  const values = drawn.map(({ measurement }) => measurement.value);
  const limits = [min, max].filter((limit): limit is number => Number.isFinite(limit));
  const least = Math.min(...values, ...limits), range = Math.max(...values, ...limits) - least;
  const x = (index: number) =>
    MARGIN + (WIDTH - 2 * MARGIN) * (values.length > 1 ? index / (values.length - 1) : 0.5);
  const y = (amount: number) =>
    HEIGHT - MARGIN - (HEIGHT - 2 * MARGIN) * (range ? (amount - least) / range : 0.5);
  const spread = `${show(Math.min(...values))} to ${show(Math.max(...values))}`;
  return (
    <li class="trend">
      <h3>
        {name} <span class="figure">{show(value)}</span>
      </h3>
      <p class="dim">{[scenario, device, clock && `${clock} clock`].filter(Boolean).join(" · ")}</p>
      <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} aria-hidden="true">
        <path class="limit" d={limits.map((limit) => `M0 ${y(limit)}H${WIDTH}`).join("")} />
        <polyline points={values.map((amount, index) => `${x(index)},${y(amount)}`).join(" ")} />
        {drawn.map(({ run, measurement }, index) => (
          <circle
            key={index}
            cx={x(index)}
            cy={y(measurement.value)}
            r="2.5"
            class={measurement.passed ? "" : "missed"}
          >
            <title>{`${show(measurement.value)}, ${timeOfDay(run.createdAt)}`}</title>
          </circle>
        ))}
      </svg>
      <p class="dim">
        {values.length > 1 ? `${spread} in ${values.length} runs` : "One run so far"}
      </p>
    </li>
  );
}
