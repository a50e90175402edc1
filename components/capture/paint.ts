// Draws the viewer's lanes on canvases, in CSS pixels.
import type { Span } from "../../hw/signals/waveform/trace.ts";
import type {
  EdgesPicture,
  ItemsPicture,
  MarkGroup,
  Picture,
  PlotPicture,
  Run,
  Viewport,
} from "./model.ts";
import { lengthOf, ticksOf } from "./view.ts";

/** The theme's colours and its font, by their names in the style sheet. */
export type Theme = Record<
  "panel" | "line" | "text" | "dim" | "accent" | "good" | "warn" | "bad" | "mono",
  string
>;

/** A cleared canvas, and the stretch of time that it spans. */
export interface Sheet {
  readonly pen: CanvasRenderingContext2D;
  readonly width: number;
  readonly height: number;
  readonly theme: Theme;
  readonly view: Span;
}

/** Where a column of a picture lies on a sheet. */
export type Place = (column: number) => number;

const TICK_ROOM = 110;
const MARGIN = 10;
const LINE = 1.5;
/** Lines that are closer would touch. */
const CROWD_GAP = 1.5;
/** Faults come last and stronger, so that a bus's many pauses never hide one. */
const MARK_LOOKS = [{ tone: "warn", alpha: 0.1, bar: 2 }, {
  tone: "bad",
  alpha: 0.25,
  bar: 7,
}] as const;

/** A picture of another view is stretched to this one, and stands in until the right one comes. */
export function placeOn({ view, width }: Sheet, picture: Viewport): Place {
  const scale = width / lengthOf(view), left = (picture.start - view.start) * scale;
  const columnWidth = lengthOf(picture) / picture.columns * scale;
  return (column) => Math.max(-MARGIN, Math.min(width + MARGIN, left + column * columnWidth));
}

function ticksOn({ view, width }: Sheet): { x: number; label: string }[] {
  return ticksOf(view, width / TICK_ROOM).map(({ time, label }) => (
    { x: Math.round((time - view.start) / lengthOf(view) * width), label }
  ));
}

/** Joins runs that touch, so that a tint is as strong over many as over one. */
function joined(runs: readonly Run<unknown[]>[], place: Place): Run[] {
  const blocks: Run[] = [];
  for (const run of runs) {
    const left = place(run[0]), right = Math.max(place(run[1]), left + 1), last = blocks.at(-1);
    if (last && left - last[1] < CROWD_GAP) last[1] = right;
    else blocks.push([left, right]);
  }
  return blocks;
}

function tint({ pen }: Sheet, blocks: Run[], top: number, height: number, alpha: number): void {
  pen.globalAlpha = alpha;
  for (const [left, right] of blocks) pen.fillRect(left, top, right - left, height);
  pen.globalAlpha = 1;
}

/** A line at each tick of the axis. */
export function paintGrid(sheet: Sheet): void {
  sheet.pen.fillStyle = sheet.theme.line;
  for (const { x } of ticksOn(sheet)) sheet.pen.fillRect(x, 0, 1, sheet.height);
}

/** The ticks with their times. */
export function paintAxis(sheet: Sheet): void {
  const { pen, theme, width, height } = sheet;
  pen.fillStyle = theme.dim;
  let free = 0;
  for (const { x, label } of ticksOn(sheet)) {
    pen.fillRect(x, height - 6, 1, 6);
    const end = x + 3 + pen.measureText(label).width;
    if (x < free || end > width) continue;
    pen.fillText(label, x + 3, height / 2 - 1);
    free = end;
  }
}

/** A band over each mark of a lane, or of all lanes, under a bar that shows however narrow it is. */
export function paintMarks(
  sheet: Sheet,
  picture: Picture,
  groups: readonly MarkGroup[],
  onLane?: number,
): void {
  const place = placeOn(sheet, picture);
  for (const { tone, alpha, bar } of MARK_LOOKS) {
    sheet.pen.fillStyle = sheet.theme[tone];
    groups.forEach((group, index) => {
      if (group.tone !== tone || group.lane !== (onLane ?? group.lane)) return;
      const blocks = joined(picture.marks[index], place);
      tint(sheet, blocks, 0, sheet.height, alpha);
      tint(sheet, blocks.map(([left, right]) => [left - bar / 3, right + bar / 3]), 0, bar, 1);
    });
  }
}

/** The line itself. Where edges are too close to tell apart, it is a shaded band. */
export function paintEdges(sheet: Sheet, picture: EdgesPicture, place: Place, end: number): void {
  const { pen, theme } = sheet, top = MARGIN, bottom = sheet.height - MARGIN;
  const { runs } = picture;
  // A lone edge in a crowd is chance, and must not stand out like a fault.
  const crowded = runs.map(([left, right, edges], at) =>
    edges > 1 || left - runs[at - 1]?.[1] < CROWD_GAP && runs[at + 1]?.[0] - right < CROWD_GAP
  );
  const dense = joined(runs.filter((_, at) => crowded[at]), place);
  pen.fillStyle = theme.good;
  tint(sheet, dense, top, bottom - top, 0.45);
  let { high } = picture, from = place(0), band = 0;
  const hold = (to: number) => pen.fillRect(from, high ? top : bottom, to - from, LINE);
  for (const [at, [left, right, edges]] of runs.entries()) {
    const x = place(left);
    while (dense[band]?.[1] < x) band++;
    if (!(dense[band]?.[0] < x)) hold(x);
    if (!crowded[at]) pen.fillRect(x - LINE / 2, top, LINE, bottom - top + LINE);
    high = high !== (edges % 2 === 1);
    from = place(right);
  }
  hold(place(end));
  for (const y of [top, bottom]) tint(sheet, dense, y, LINE, 1);
  const unknown = joined(picture.unknown, place);
  for (const [left, right] of unknown) pen.clearRect(left, top, right - left, bottom - top + LINE);
  pen.fillStyle = theme.dim;
  tint(sheet, unknown, top, bottom - top + LINE, 0.3);
}

/** A step for each period. A column of many periods spans from their least to their greatest. */
export function paintPlot(sheet: Sheet, { runs, range }: PlotPicture, place: Place): void {
  const { pen, theme, height } = sheet;
  const y = (thousandths: number) =>
    Math.round(height - MARGIN - thousandths / 1000 * (height - 2 * MARGIN));
  pen.fillStyle = theme.accent;
  runs.forEach(([left, right, least, most], index) => {
    const x = Math.floor(place(left)), before = runs[index - 1];
    pen.fillRect(x, y(most), Math.max(1, Math.floor(place(right)) - x), y(least) - y(most) + LINE);
    if (!before || left - before[1] > 1) return;
    const [low, high] = [Math.min(most, before[3]), Math.max(least, before[2])];
    if (high > low) pen.fillRect(x, y(high), 1, y(low) - y(high) + LINE);
  });
  range.forEach((label, index) => {
    const middle = range.length === 1 ? y(500) - 10 : y(index * 1000);
    pen.fillStyle = theme.panel;
    tint(sheet, [[2, 8 + pen.measureText(label).width]], middle - 7, 14, 0.85);
    pen.fillStyle = theme.dim;
    pen.fillText(label, 5, middle + 1);
  });
}

/** A box for each item, with the longest of its labels that fits. */
export function paintItems(sheet: Sheet, { runs }: ItemsPicture, place: Place): void {
  const { pen, theme, width } = sheet, top = 5, height = sheet.height - 2 * top;
  pen.fillStyle = pen.strokeStyle = theme.accent;
  tint(sheet, joined(runs.filter(([, , labels]) => !labels), place), top, height, 0.45);
  pen.textAlign = "center";
  for (const [first, last, labels, colour] of runs) {
    if (!labels) continue;
    const left = place(first) + 1, right = place(last) - 1;
    pen.fillStyle = theme.panel;
    pen.beginPath();
    pen.roundRect(left, top + 0.5, right - left, height - 1, 4);
    pen.fill();
    pen.stroke();
    pen.fillStyle = colour ?? theme.text;
    if (colour) pen.fillRect(left + 1, top + height - 6, right - left - 2, 5);
    const [from, to] = [Math.max(0, left), Math.min(width, right)];
    const label = labels.find((text) => pen.measureText(text).width + 2 <= to - from);
    pen.fillStyle = theme.text;
    if (label) pen.fillText(label, (from + to) / 2, top + height / 2 + (colour ? -2 : 1));
  }
}
