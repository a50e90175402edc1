import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import UPlot from "uplot";
import { withPrefix } from "../base/format.ts";
import { useSize } from "./browser/use_size.ts";
import type { Series } from "./live/state.ts";

interface Props {
  readonly title: string;
  readonly unit: string;
  readonly series: Series;
}

function optionsFor(element: HTMLElement, unit: string): UPlot.Options {
  // Asked for at each drawing, so that a change of theme reaches the canvas.
  const colour = (name: string) => () => getComputedStyle(element).getPropertyValue(name);
  const axis = (unit: string, size: number): UPlot.Axis => ({
    size,
    stroke: colour("--dim"),
    font: "11px system-ui, sans-serif",
    grid: { stroke: colour("--line"), width: 1 },
    ticks: { show: false },
    values: (_, ticks) => ticks.map((tick) => withPrefix(tick, unit, 3)),
  });
  return {
    width: element.clientWidth,
    height: element.clientHeight,
    legend: { show: false },
    cursor: { show: false },
    scales: { x: { time: false }, y: { range: (_, _least, most) => [0, most * 1.2 || 1] } },
    axes: [axis("s", 26), axis(unit, 68)],
    series: [{}, { stroke: colour("--accent"), width: 2, points: { show: false } }],
  };
}

/** One figure over time. */
export function Plot({ title, unit, series }: Props): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const [plot, setPlot] = useState<UPlot>();
  const size = useSize(element);
  useEffect(() => {
    const made = new UPlot(optionsFor(element.current!, unit), [[], []], element.current!);
    setPlot(made);
    return () => made.destroy();
  }, []);
  useEffect(() => size && plot?.setSize(size), [plot, size]);
  useEffect(() => {
    plot?.setData([series.map(([seconds]) => seconds), series.map(([, value]) => value)]);
  }, [plot, series]);
  const newest = series.at(-1)?.[1];
  return (
    <figure class="plot">
      <figcaption>
        {title} <b class="figure">{newest === undefined ? "–" : withPrefix(newest, unit)}</b>
      </figcaption>
      <div ref={element} class="plot-area" />
    </figure>
  );
}
