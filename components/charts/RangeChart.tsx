import type { JSX } from "preact";
import type { Show } from "../quantity.ts";
import { linearAxis } from "./axis.ts";
import { Chart, colourOf } from "./Chart.tsx";

/** One row: a dot at `middle`, a bar over `inner`, and a thin line over `outer`. */
export interface Range {
  readonly name: string;
  readonly middle: number;
  readonly inner: readonly [number, number];
  readonly outer?: readonly [number, number];
}

const ROW = 34;

/** Ranges under each other on one axis. */
export function RangeChart(
  { title, summary, rows, show }: { title: string; summary: string; rows: Range[]; show: Show },
): JSX.Element {
  const x = linearAxis(rows.flatMap(({ inner, outer = [] }) => [...inner, ...outer]), show);
  const across = ([from, to]: Range["inner"]) => (
    { x1: `${x.place(from)}%`, x2: `${x.place(to)}%`, y1: 23, y2: 23 }
  );
  const middles = rows.map(({ name, middle }) => `${name}: ${show(middle)}`);
  return (
    <Chart {...{ title, summary, x }} height={rows.length * ROW} legend={middles}>
      {rows.map(({ name, middle, inner, outer }, index) => (
        <g key={index} class={colourOf(index)} transform={`translate(0 ${index * ROW})`}>
          <svg height={ROW} class="clipped">
            <text class="said" x="4" y="13">{name}</text>
          </svg>
          {outer && <line class="outer" {...across(outer)} />}
          <line class="inner" {...across(inner)} />
          <circle cx={`${x.place(middle)}%`} cy="23" r="4.5" />
        </g>
      ))}
    </Chart>
  );
}
