import type { JSX } from "preact";
import { figure, withPrefix } from "../../base/format.ts";
import { Canvas } from "./Canvas.tsx";
import { paintMarks, type Sheet } from "./paint.ts";
import { lengthOf, moment, timeAt } from "./view.ts";
import type { Viewer } from "./viewer.ts";

interface Props {
  readonly viewer: Viewer;
}

/** The buttons that zoom, and the length of the view. */
export function ZoomButtons({ viewer }: Props): JSX.Element {
  const zoom = (factor: number) => () => viewer.move(factor, viewer.cursor.value);
  return (
    <div class="zoom">
      <span class="figure dim">{withPrefix(lengthOf(viewer.drawn.value), "s", 3)} in view</span>
      <button type="button" aria-label="Zoom out" onClick={zoom(2)}>−</button>
      <button type="button" aria-label="Zoom in" onClick={zoom(1 / 2)}>+</button>
      <button type="button" onClick={() => viewer.centre(0, Infinity)}>Show all</button>
    </div>
  );
}

/** A pair of buttons for each group of marks, and where the last jump led. */
export function Jumps({ viewer }: Props): JSX.Element {
  const { groups, lanes, resolution } = viewer.outline, mark = viewer.visited.value;
  if (groups.length === 0) return <p class="jumps dim">No glitch, pause or error was found.</p>;
  const several = lanes.some(({ name }) => name !== lanes[0].name);
  const on = (group: number) => several ? ` on ${lanes[groups[group].lane].name}` : "";
  return (
    <div class="jumps">
      {groups.map(({ noun, count, tone }, group) => {
        const plural = count === 1 ? noun : noun + (noun.endsWith("ch") ? "es" : "s");
        const button = (word: string, step: 1 | -1) => (
          <button
            type="button"
            aria-label={`${word} ${noun}${on(group)}`}
            onClick={() => viewer.jump(group, step)}
          >
            {step > 0 ? "›" : "‹"}
          </button>
        );
        return (
          <div key={group} class={`jump ${tone}`}>
            {button("Previous", -1)}
            <span>{`${figure(count)} ${plural}${on(group)}`}</span>
            {button("Next", 1)}
          </div>
        );
      })}
      <p role="status" class="figure">
        {mark &&
          `${groups[mark.group].noun} ${figure(mark.index + 1)} of ` +
            `${figure(groups[mark.group].count)}${on(mark.group)}: ` +
            `${withPrefix(lengthOf(mark), "s")} at ${moment(mark.start, resolution)}`}
      </p>
    </div>
  );
}

/** The whole capture with its marks, and a frame around the view. A press moves the view there. */
export function Overview({ viewer }: Props): JSX.Element {
  const { outline } = viewer, picture = viewer.overview.value, view = viewer.drawn.value;
  const paint = (sheet: Sheet) => picture && paintMarks(sheet, picture, outline.groups);
  const follow = (event: JSX.TargetedPointerEvent<HTMLElement>) => {
    if (event.buttons !== 1) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    const { left, width } = event.currentTarget.getBoundingClientRect();
    viewer.centre(timeAt(outline, (event.clientX - left) / width));
  };
  const share = (seconds: number) => `${100 * seconds / lengthOf(outline)}%`;
  const frame = { left: share(view.start - outline.start), width: share(lengthOf(view)) };
  return (
    <div class="lane">
      <p class="legend dim wide-only">Whole capture</p>
      <div class="overview" onPointerDown={follow} onPointerMove={follow}>
        <Canvas view={outline} content={picture} label="The whole capture" paint={paint} />
        <span style={frame} />
      </div>
    </div>
  );
}
