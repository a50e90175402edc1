import { columnsOf, harmless, visibleCodePoints, WIDE_TAIL } from "../text/width.ts";
import type { Span } from "./markup.ts";

/** What goes into one cell. */
export interface Letter {
  readonly code: number;
  readonly fg?: number;
  readonly bg?: number;
}

const SPACE = 32, TAB = 9, NEWLINE = 10, TAB_STOP = 8;

/** Breaks text into lines of cells: at newlines, and between words to keep within `width`. */
export function layOut(spans: readonly Span[], width = Infinity): Letter[][] {
  let line: Letter[] = [];
  const lines = [line];
  for (const { text, fg, bg } of spans) {
    for (const code of visibleCodePoints(text.replace(/\r\n?/g, "\n"))) {
      if (code === NEWLINE) lines.push(line = []);
      else if (code === TAB) {
        do line.push({ code: SPACE, fg, bg }); while (line.length % TAB_STOP > 0);
      } else {
        line.push({ code: harmless(code), fg, bg });
        if (columnsOf(code) === 2) line.push({ code: WIDE_TAIL, fg, bg });
      }
    }
  }
  return lines.flatMap((whole) => wrap(whole, Math.max(width, 1)));
}

function wrap(line: Letter[], width: number): Letter[][] {
  const rows = [];
  let from = 0;
  while (line.length - from > width) {
    let next = breakBefore(line, from, from + width), end = next;
    while (end > from && line[end - 1].code === SPACE) end--;
    while (line[next]?.code === SPACE) next++;
    rows.push(line.slice(from, end));
    from = next;
  }
  return from < line.length || rows.length === 0 ? [...rows, line.slice(from)] : rows;
}

/** The last place to break: at a space, or beside a wide character, whose scripts use no spaces. */
function breakBefore(line: Letter[], from: number, limit: number): number {
  let word = from;
  while (word < limit && line[word].code === SPACE) word++;
  for (let at = limit; at > word; at--) {
    if (line[at].code === SPACE || line[at - 1].code === WIDE_TAIL) return at;
    if (line[at + 1]?.code === WIDE_TAIL) return at;
  }
  return line[limit].code === WIDE_TAIL ? limit + 1 : limit;
}
