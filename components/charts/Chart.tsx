// Charts are SVG that needs no script. Places are percentages, so that text keeps its size at any
// width. Their styles are in static/charts.css.
import type { ComponentChildren, JSX } from "preact";
import type { Axis } from "./axis.ts";

interface Props {
  /** The caption. */
  readonly title: string;
  /** What the picture shows, in words. It stands under the caption. */
  readonly summary: string;
  readonly x: Axis;
  /** It runs upwards. */
  readonly y?: Axis;
  /** Of the plot, in pixels. */
  readonly height?: number;
  /** The names of the lines, in the order of their colours. */
  readonly legend?: readonly string[];
  /** Whether it takes a whole row of a `.charts` grid. */
  readonly wide?: boolean;
  readonly children: ComponentChildren;
}

const COLOURS = 6;

/** The class that gives the line or row with this index its colour. */
export function colourOf(index: number): string {
  return `colour-${index % COLOURS}`;
}

/** Holds paths whose coordinates are percentages of the plot's width and height. */
export function Stretched({ children }: { children: ComponentChildren }): JSX.Element {
  return <svg viewBox="0 0 100 100" preserveAspectRatio="none">{children}</svg>;
}

/** The caption, axes and grid around a plot. */
export function Chart(
  { title, summary, x, y, height = 140, legend = [], wide, children }: Props,
): JSX.Element {
  return (
    <figure class={wide ? "chart wide" : "chart"}>
      <figcaption>
        <b>{title}</b> <span class="dim">{summary}</span>
      </figcaption>
      <svg role="img" aria-label={`${title}: ${summary}`} height={height}>
        {x.ticks.map(({ value, label }) => {
          const at = `${x.place(value)}%`;
          return (
            <g key={value}>
              <line class="rule" x1={at} x2={at} y2="100%" />
              <text x={at} y="100%" dy="16" text-anchor="middle">{label}</text>
            </g>
          );
        })}
        {y?.ticks.map(({ value, label }) => {
          const at = `${100 - y.place(value)}%`;
          return (
            <g key={value}>
              <line class="rule" x2="100%" y1={at} y2={at} />
              <text x="-8" y={at} dy="4" text-anchor="end">{label}</text>
            </g>
          );
        })}
        {children}
      </svg>
      {legend.length > 0 && (
        <ul class="legend">
          {legend.map((name, index) => <li key={index} class={colourOf(index)}>{name}</li>)}
        </ul>
      )}
    </figure>
  );
}
