import { unpainted } from "../base/text.ts";
import { textWidth } from "../core/text/width.ts";

/** Lines up rows in columns; those listed in `right` are aligned to the right. */
export function table(rows: readonly (readonly string[])[], right: readonly number[] = []): string {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, i) => widths[i] = Math.max(widths[i] ?? 0, textWidth(unpainted(cell))));
  }
  return rows.map((row) =>
    row.map((cell, i) => {
      const padding = " ".repeat(widths[i] - textWidth(unpainted(cell)));
      return right.includes(i) ? padding + cell : cell + padding;
    }).join("  ").trimEnd()
  ).join("\n");
}
