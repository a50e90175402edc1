import type { JSX } from "preact";
import { counted, figure } from "../../base/format.ts";
import type { Bin } from "../../runner/reports/pictures.ts";
import { type Show, showApart } from "../quantity.ts";

interface Props {
  readonly title: string;
  /** In order. */
  readonly bins: readonly Bin[];
  readonly show: Show;
  /** What is counted, such as "round trip". */
  readonly noun: string;
}

/** A row for each bin, with its range and count: bins may be unequal, and a lone outlier matters. */
export function Histogram({ title, bins, show, noun }: Props): JSX.Element {
  const total = bins.reduce((sum, { count }) => sum + count, 0);
  const most = bins.reduce((most, { count }) => Math.max(most, count), 1);
  const edges = showApart(bins.flatMap(({ from, to }) => [from, to]), show);
  return (
    <figure class="chart histogram">
      <figcaption>
        <b>{title}</b> <span class="dim">{counted(total, noun)}</span>
      </figcaption>
      <ol>
        {bins.map(({ count }, at) => (
          <li key={at}>
            <span>{[...new Set(edges.slice(2 * at, 2 * at + 2))].join(" – ")}</span>
            <svg aria-hidden="true" height="12">
              {count > 0 && (
                <rect width={`${Math.max(0.5, count / most * 100).toFixed(1)}%`} height="12" />
              )}
            </svg>
            <span>{figure(count)}</span>
          </li>
        ))}
      </ol>
    </figure>
  );
}
