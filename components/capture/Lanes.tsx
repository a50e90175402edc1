import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { useSize } from "../browser/use_size.ts";
import { Canvas } from "./Canvas.tsx";
import { followPointers } from "./gestures.ts";
import {
  paintAxis,
  paintEdges,
  paintGrid,
  paintItems,
  paintMarks,
  paintPlot,
  placeOn,
  type Sheet,
} from "./paint.ts";
import { lengthOf, moment, timeAt } from "./view.ts";
import type { Viewer } from "./viewer.ts";

/** With more lanes than this, each is lower. */
const ROOMY_LANES = 4;

function Cursor({ viewer }: { viewer: Viewer }): JSX.Element {
  return <span class="cursor" style={{ left: `${viewer.cursor.value * 100}%` }} />;
}

function Reading({ viewer, index }: { viewer: Viewer; index: number }): JSX.Element {
  return <p class="reading figure">{viewer.readings.value[index]}</p>;
}

function CursorTime({ viewer }: { viewer: Viewer }): JSX.Element {
  const pixel = lengthOf(viewer.drawn.value) / (viewer.width.value || 1000);
  return (
    <p class="reading figure">{moment(timeAt(viewer.drawn.value, viewer.cursor.value), pixel)}</p>
  );
}

function Lane({ viewer, index }: { viewer: Viewer; index: number }): JSX.Element {
  const { lanes, groups } = viewer.outline, { kind, name, aspect } = lanes[index];
  const picture = viewer.picture.value, lane = picture?.lanes[index];
  const paint = (sheet: Sheet) => {
    paintGrid(sheet);
    if (!picture || !lane) return;
    const place = placeOn(sheet, picture);
    if (lane.kind === "edges") paintEdges(sheet, lane, place, picture.columns);
    else if (lane.kind === "plot") paintPlot(sheet, lane, place);
    else paintItems(sheet, lane, place);
    paintMarks(sheet, picture, groups, index);
  };
  const label = `${name} ${aspect}: ${lane?.summary ?? "loading"}`;
  return (
    <div class={`lane ${kind} ${lanes[index - 1]?.name === name ? "" : "first"}`}>
      <div class="legend">
        <h3 title={name}>
          <b>
            <bdi>{name}</bdi>
          </b>{" "}
          <span class="dim">{aspect}</span>
        </h3>
        <Reading viewer={viewer} index={index} />
      </div>
      <div class="track">
        <Canvas view={viewer.drawn.value} content={picture} label={label} paint={paint} />
        <Cursor viewer={viewer} />
      </div>
    </div>
  );
}

/** The time axis, and every lane under it. */
export function Lanes({ viewer }: { viewer: Viewer }): JSX.Element {
  const surface = useRef<HTMLDivElement>(null), track = useRef<HTMLDivElement>(null);
  const width = useSize(track)?.width ?? 0;
  useEffect(() => void (viewer.width.value = width), [width]);
  useEffect(() => {
    const listening = new AbortController();
    followPointers(surface.current!, viewer, listening.signal);
    return () => listening.abort();
  }, []);
  const { lanes } = viewer.outline, view = viewer.drawn.value, picture = viewer.picture.value;
  const current = view === viewer.view.value && picture?.start === view.start &&
    picture.end === view.end;
  const step = lengthOf(view) / 1000;
  const label = `Time, from ${moment(view.start, step)} to ${moment(view.end, step)}`;
  return (
    <div
      ref={surface}
      class={`lanes ${lanes.length > ROOMY_LANES ? "" : "roomy"}`}
      data-shown={current ? `${view.start},${view.end}` : undefined}
    >
      <div class="lane axis">
        <div class="legend">
          <CursorTime viewer={viewer} />
        </div>
        <div class="track" ref={track}>
          <Canvas view={view} label={label} paint={paintAxis} />
        </div>
      </div>
      {lanes.map((_, index) => <Lane key={index} viewer={viewer} index={index} />)}
    </div>
  );
}
