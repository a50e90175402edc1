import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { CanvasDisplay } from "../browser/canvas_display.ts";
import { type GlyphSource, monospace, sheetGlyphs } from "../browser/glyphs.ts";
import type { KeyFilter } from "../browser/keyboard.ts";
import type { Point } from "../core/grid/grid.ts";
import type { Input } from "../core/ui/input.ts";
import type { Font } from "./context.ts";
import { fromGrid, type Picture } from "./live/grid.ts";
import type { Grid } from "./live/state.ts";

interface Props {
  readonly grid: Grid;
  readonly font?: Font | null;
  /** On a narrow screen, the columns around this place are shown, and not all of them tiny. */
  readonly follow?: Point;
  readonly selected?: Point;
  /** The mouse's place is given in the level's cells. */
  readonly onInput?: (input: Input) => void;
  readonly takesKey?: KeyFilter;
}

/** In CSS pixels. */
const NARROWEST_CELL = 8;
const SELECTED = { fg: 0x000000, bg: 0x56c2ff };

async function loadGlyphs(font: Font): Promise<GlyphSource> {
  const pixels = new Uint8ClampedArray(await (await fetch("/api/font")).arrayBuffer());
  return await sheetGlyphs({ ...font, pixels });
}

function pictureFor({ grid, follow, selected }: Props, room: number): Picture {
  const count = follow ? Math.min(grid.width, Math.floor(room / NARROWEST_CELL)) : grid.width;
  const centred = follow ? follow.x - grid.x - (count >> 1) : 0;
  const picture = fromGrid(grid, Math.max(0, Math.min(grid.width - count, centred)), count);
  const x = (selected?.x ?? -1) - picture.x, y = (selected?.y ?? -1) - picture.y;
  if (x >= 0 && y >= 0 && x < count && y < grid.height) {
    picture.fg[y * count + x] = SELECTED.fg;
    picture.bg[y * count + x] = SELECTED.bg;
  }
  return picture;
}

/** The cells on a canvas. Their text stands in until it is painted, and stays for screen readers. */
export function GridView(props: Props): JSX.Element {
  const { grid, font } = props;
  const frame = useRef<HTMLDivElement>(null), latest = useRef(props), corner = useRef<Point>(grid);
  const [glyphs, setGlyphs] = useState(monospace);
  const [display, setDisplay] = useState<CanvasDisplay>();
  const [, setResizes] = useState(0);
  latest.current = props;

  const hear = (input: Input) => {
    const { x, y } = corner.current;
    latest.current.onInput?.(
      input.type === "mouse" ? { ...input, x: input.x + x, y: input.y + y } : input,
    );
  };
  useEffect(() => {
    if (font) loadGlyphs(font).then(setGlyphs);
  }, []);
  useLayoutEffect(() => {
    const made = new CanvasDisplay(frame.current!, {
      glyphs,
      onInput: props.onInput && hear,
      takesKey: (key, event) => latest.current.takesKey?.(key, event) ?? false,
      onResize: () => setResizes((count) => count + 1),
    });
    made.canvas.ariaHidden = "true";
    setDisplay(made);
    return () => made.close();
  }, [glyphs]);
  useLayoutEffect(() => {
    if (!display) return;
    const start = performance.now();
    display.draw(corner.current = pictureFor(props, display.room.width));
    // It shows in the browser's profiler, and the benchmark reads it.
    performance.clearMeasures("paint grid");
    performance.measure("paint grid", { start });
  });

  return (
    <div class={grid.height > 30 ? "grid tall" : "grid"}>
      <div class="grid-cells" ref={frame} />
      <pre id="grid-text" class={display ? "unseen" : ""}>{grid.rows.join("\n")}</pre>
    </div>
  );
}
