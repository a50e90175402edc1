// Building blocks for what the commands and the REPL print.
import { textWidth } from "../../core/text/width.ts";

/** Makes a user's text safe for a terminal: control characters become visible escapes. */
export function plain(text: string, { keepLines = false } = {}): string {
  return text.replace(
    /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (control) =>
      keepLines && control === "\n"
        ? control
        : `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Whether stdout takes colours. */
export function hasColour(): boolean {
  return !Deno.noColor && Deno.stdout.isTerminal();
}

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 };

export function paint(style: keyof typeof STYLES, text: string): string {
  return hasColour() ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

/** Removes colours, such as those in an assertion's message. */
export function unpainted(text: string): string {
  // deno-lint-ignore no-control-regex
  return text.replace(/\x1b\[[\d;]*m/g, "");
}

/** Six significant digits, or all of a whole number, with thousands grouped. */
export function figure(value: number): string {
  if (Number.isInteger(value)) return String(value).replace(/\B(?=(\d{3})+$)/g, ",");
  const [whole, fraction] = String(+value.toPrecision(6)).split(".");
  return whole.replace(/\B(?=(\d{3})+$)/g, ",") + (fraction ? `.${fraction}` : "");
}

export function formatLimits({ min, max }: { min?: number; max?: number }): string {
  if (min === undefined) return max === undefined ? "" : `≤ ${figure(max)}`;
  return max === undefined ? `≥ ${figure(min)}` : `${figure(min)} to ${figure(max)}`;
}

/** A value with the SI prefix that suits it: "2.04 ms", "5.88 kB/s". */
export function withPrefix(value: number, unit: string, digits = 4): string {
  const rounded = +value.toPrecision(digits);
  const power = rounded === 0
    ? 0
    : Math.max(-3, Math.min(3, Math.floor(Math.log10(Math.abs(rounded)) / 3)));
  const prefix = ["n", "µ", "m", "", "k", "M", "G"][power + 3] ?? "";
  return `${+(value / 1000 ** (power || 0)).toPrecision(digits)} ${prefix}${unit}`;
}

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

export function indent(text: string): string {
  return text.replace(/^(?=.)/gm, "  ");
}
