import { toHex } from "../../base/format.ts";
import { WIDE_TAIL } from "../text/width.ts";
import { rowInColumns } from "./columns.ts";
import { BLANK, type Screen } from "./screen.ts";

const escape = (text: string) =>
  text.replace(/[&<>"]/g, (special) => `&#${special.charCodeAt(0)};`);

/** A page that shows the screen, and needs no other file. */
export function toHtml(screen: Screen, title = "Map"): string {
  const rows = Array.from({ length: screen.height }, (_, y) => rowToHtml(screen, y));
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>${escape(title)}</title>
<style>
  body { background: #000; color: #fff }
  pre { font: 16px/1.15 "DejaVu Sans Mono", Consolas, Menlo, monospace }
</style>
<pre>
${rows.join("\n")}
</pre>
</html>
`;
}

/** One span for each run of cells in the same colours. */
function rowToHtml(screen: Screen, y: number): string {
  const row = rowInColumns(screen, y), start = y * screen.width, spans = [];
  for (let x = 0; x < row.length;) {
    const fg = screen.fg[start + x], bg = screen.bg[start + x], glyphs = [];
    for (; x < row.length && screen.fg[start + x] === fg && screen.bg[start + x] === bg; x++) {
      if (row[x] !== WIDE_TAIL) glyphs.push(String.fromCodePoint(row[x]));
    }
    const text = escape(glyphs.join(""));
    const plain = fg === BLANK.fg && bg === BLANK.bg;
    spans.push(
      plain ? text : `<span style="color:${toHex(fg)};background:${toHex(bg)}">${text}</span>`,
    );
  }
  return spans.join("");
}
