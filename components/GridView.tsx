import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { type PlayerAction, swipeAction } from "./browser/controls.ts";
import { type GlyphSource, loadSheet, monospace } from "./browser/glyphs.ts";
import { GridPainter } from "./browser/grid_painter.ts";
import { useSize } from "./browser/use_size.ts";
import type { Font } from "./context.ts";
import type { Grid } from "./live/state.ts";

interface Place {
  readonly x: number;
  readonly y: number;
}

interface Props {
  readonly grid: Grid;
  readonly font?: Font | null;
  /** On a narrow screen, the columns around this place are shown, and not all of them tiny. */
  readonly follow?: Place;
  readonly selected?: Place;
  readonly onPick?: (place: Place) => void;
  readonly onSwipe?: (action: PlayerAction) => void;
}

/** In CSS pixels. */
const NARROWEST_CELL = 8, TALLEST_CELL = 48;

function layOut(
  { grid, follow }: Props,
  source: GlyphSource,
  { width, height, ratio }: NonNullable<ReturnType<typeof useSize>>,
) {
  const count = follow && width / grid.width < NARROWEST_CELL
    ? Math.min(grid.width, Math.floor(width / NARROWEST_CELL))
    : grid.width;
  const centred = follow ? follow.x - grid.x - (count >> 1) : 0;
  const cell = source.cellFor({
    width: width / count * ratio,
    height: Math.min(TALLEST_CELL, height / grid.height) * ratio,
  });
  return { cell, count, first: Math.max(0, Math.min(grid.width - count, centred)), ratio };
}

/** The cells on a canvas. Their text stands in until it is painted, and stays for screen readers. */
export function GridView(props: Props): JSX.Element {
  const { grid, font, selected, onPick, onSwipe } = props;
  const frame = useRef<HTMLDivElement>(null), canvas = useRef<HTMLCanvasElement>(null);
  const painter = useRef<GridPainter>(), pressed = useRef<Place>();
  const [source, setSource] = useState(monospace);
  const size = useSize(frame);
  const layout = size?.width && grid.width * grid.height ? layOut(props, source, size) : undefined;

  useEffect(() => {
    if (font) loadSheet(font).then(setSource);
  }, []);
  useLayoutEffect(() => {
    painter.current = layout &&
      new GridPainter(canvas.current!, source, layout.cell, {
        width: layout.count,
        height: grid.height,
      });
  }, [source, layout?.cell.width, layout?.cell.height, layout?.count, grid.height]);
  useLayoutEffect(() => {
    if (!layout) return;
    const start = performance.now();
    painter.current!.paint(grid, layout);
    // It shows in the browser's profiler, and the benchmark reads it.
    performance.clearMeasures("paint grid");
    performance.measure("paint grid", { start });
  });

  const cellWidth = layout ? layout.cell.width / layout.ratio : 0;
  const cellHeight = layout ? layout.cell.height / layout.ratio : 0;
  const release = ({ clientX, clientY }: PointerEvent) => {
    if (!pressed.current || !layout) return;
    const swipe = swipeAction(clientX - pressed.current.x, clientY - pressed.current.y);
    pressed.current = undefined;
    if (swipe) return onSwipe?.(swipe);
    const { left, top } = canvas.current!.getBoundingClientRect();
    const x = Math.floor((clientX - left) / cellWidth),
      y = Math.floor((clientY - top) / cellHeight);
    if (x < 0 || y < 0 || x >= layout.count || y >= grid.height) return;
    onPick?.({ x: grid.x + layout.first + x, y: grid.y + y });
  };

  return (
    <div
      class={grid.height > 30 ? "grid tall" : "grid"}
      ref={frame}
      style={onSwipe ? { touchAction: "none" } : undefined}
      onPointerDown={({ clientX, clientY, pointerId }) => {
        pressed.current = { x: clientX, y: clientY };
        frame.current!.setPointerCapture(pointerId);
      }}
      onPointerUp={release}
    >
      <div class="grid-cells" hidden={!layout}>
        <canvas
          ref={canvas}
          aria-hidden="true"
          style={{ width: cellWidth * (layout?.count ?? 0), height: cellHeight * grid.height }}
        />
        {selected && layout && (
          <div
            class="grid-cursor"
            style={{
              left: (selected.x - grid.x - layout.first) * cellWidth,
              top: (selected.y - grid.y) * cellHeight,
              width: cellWidth,
              height: cellHeight,
            }}
          />
        )}
      </div>
      <pre id="grid-text" class={layout ? "unseen" : ""}>{grid.rows.join("\n")}</pre>
    </div>
  );
}
