import type { JSX } from "preact";
import type { Show } from "../quantity.ts";
import { type Axis, linearAxis } from "./axis.ts";
import { Chart, colourOf, Stretched } from "./Chart.tsx";

/** One curve. Its points are finite, and in order of `x`. */
export interface Line {
  /** For the legend. A lone line needs none. */
  readonly name?: string;
  /** A point with a `label` gets a dot, which shows the label under the pointer. */
  readonly points: readonly { readonly x: number; readonly y: number; readonly label?: string }[];
}

interface Props {
  readonly title: string;
  readonly summary: string;
  readonly lines: readonly Line[];
  readonly x: Axis;
  readonly showY: Show;
}

/** Curves over an axis that starts at zero, so that a small wobble looks small. */
export function LineChart({ title, summary, lines, x, showY }: Props): JSX.Element {
  const heights = lines.flatMap(({ points }) => points.map((point) => point.y * 1.08));
  const y = linearAxis([0, ...heights], showY);
  return (
    <Chart {...{ title, summary, x, y }} legend={lines.flatMap(({ name }) => name ?? [])}>
      {lines.map(({ points }, index) => (
        <g key={index} class={colourOf(index)}>
          <Stretched>
            <polyline
              points={points.map((one) => `${x.place(one.x)},${100 - y.place(one.y)}`).join(" ")}
            />
          </Stretched>
          {points.filter(({ label }) => label).map((one, at) => (
            <circle key={at} cx={`${x.place(one.x)}%`} cy={`${100 - y.place(one.y)}%`} r="3.5">
              <title>{one.label}</title>
            </circle>
          ))}
        </g>
      ))}
    </Chart>
  );
}
