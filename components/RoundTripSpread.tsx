import type { JSX } from "preact";
import { counted, figure, withPrefix } from "../base/format.ts";
import type { LinkView } from "./live/state.ts";

/** How many of the round trips so far took how long. */
export function RoundTripSpread(
  { bins }: { bins: NonNullable<LinkView["histogram"]> },
): JSX.Element {
  const counts = bins.map(({ count }) => count), most = Math.max(1, ...counts);
  const total = counts.reduce((sum, count) => sum + count, 0);
  return (
    <figure class="plot spread">
      <figcaption>
        Spread of <b class="figure">{counted(total, "round trip")}</b>
      </figcaption>
      <ol class="figure">
        {bins.map(({ from, to, count }, index) => (
          <li key={index}>
            <span class="dim">{`${withPrefix(from, "s")} – ${withPrefix(to, "s")}`}</span>
            <span>
              <span
                class="bin"
                style={{ width: `${100 * count / most}%`, minWidth: +(count > 0) }}
              />
            </span>
            <span class="number">{figure(count)}</span>
          </li>
        ))}
      </ol>
    </figure>
  );
}
