import type { JSX } from "preact";
import type { Timeline } from "../../runner/reports/pictures.ts";
import { showIn } from "../quantity.ts";
import { linearAxis } from "./axis.ts";
import { Chart, colourOf } from "./Chart.tsx";

/** Something that happened at one time, such as a line of serial text. */
export interface Moment {
  readonly time: number;
  readonly text: string;
  /** Whether it is drawn as a fault. */
  readonly bad?: boolean;
}

interface Props {
  readonly title: string;
  readonly timeline: Timeline;
  /** In order. Each gets a mark, and the last few their text. */
  readonly moments?: readonly Moment[];
  readonly wide?: boolean;
}

const LANE = 34, HIGH = 7, LOW = 27, TEXT_ROW = 17, WRITTEN_MOMENTS = 12, LONGEST_TEXT = 60;

function Lane({ columns }: { columns: string }): JSX.Element {
  const paths = { level: "", busy: "", unknown: "" };
  let joined = false;
  for (const { 0: run, index } of columns.matchAll(/0+|1+|~+|\?+/g)) {
    const end = index + run.length;
    if (run[0] === "~") paths.busy += `M${index} ${HIGH}H${end}V${LOW}H${index}Z`;
    else if (run[0] === "?") paths.unknown += `M${index} ${LANE / 2}H${end}`;
    else paths.level += `${joined ? "V" : `M${index} `}${run[0] === "1" ? HIGH : LOW}H${end}`;
    joined = run[0] === "0" || run[0] === "1";
  }
  return (
    <svg viewBox={`0 0 ${columns.length} ${LANE}`} preserveAspectRatio="none" height={LANE}>
      {Object.entries(paths).map(([kind, d]) => d && <path key={kind} class={kind} d={d} />)}
    </svg>
  );
}

function shortened(text: string, longest: number): string {
  return text.length > longest ? `${text.slice(0, longest - 1)}…` : text;
}

/** Logic levels, and text at its time, on one axis. */
export function TimelineChart({ title, timeline, moments = [], wide }: Props): JSX.Element {
  const { start, end, lanes } = timeline, show = showIn("s");
  const x = linearAxis([start, end], show);
  const within = moments.filter(({ time }) => time >= start && time <= end);
  const written = within.slice(-WRITTEN_MOMENTS), top = lanes.length * LANE;
  const has = (column: string) => lanes.some(({ columns }) => columns.includes(column));
  const summary = [
    `${show(end - start)} in all`,
    has("~") && "shaded where edges are too close to draw",
    has("?") && "dotted where the level is unknown",
  ].filter(Boolean).join("; ");
  const height = top + (within.length > 0 ? (written.length + 1) * TEXT_ROW + 4 : 0);
  return (
    <Chart {...{ title, summary, x, height, wide }}>
      {lanes.map(({ name, columns }, index) => (
        <g key={index} class={colourOf(index)} transform={`translate(0 ${index * LANE})`}>
          <text x="-8" y={LANE / 2 + 4} text-anchor="end">{shortened(name, 10)}</text>
          <Lane columns={columns} />
        </g>
      ))}
      {within.length > 0 && <text x="-8" y={top + 13} text-anchor="end">serial</text>}
      {within.map(({ time, bad }, index) => {
        const at = `${x.place(time)}%`, row = index - (within.length - written.length);
        const y2 = top + (row < 0 ? 14 : (row + 2) * TEXT_ROW);
        return (
          <line
            key={index}
            class={bad ? "moment bad" : "moment"}
            {...{ x1: at, x2: at, y1: bad ? 0 : top + 3, y2 }}
          />
        );
      })}
      <svg class="clipped">
        {written.map(({ time, text, bad }, row) => {
          const late = x.place(time) > 50;
          return (
            <text
              key={row}
              class={bad ? "said bad" : "said"}
              x={`${x.place(time)}%`}
              dx={late ? -4 : 4}
              y={top + (row + 2) * TEXT_ROW - 3}
              text-anchor={late ? "end" : "start"}
            >
              {shortened(text, LONGEST_TEXT)}
            </text>
          );
        })}
      </svg>
    </Chart>
  );
}
