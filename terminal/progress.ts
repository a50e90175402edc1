import { plain } from "../base/text.ts";

export interface ProgressBar {
  /** `fraction` is from 0 to 1, or undefined where the end is unknown. Call it as often as you like. */
  update(fraction: number | undefined, detail?: string): void;
  /** Wipes the bar. A later `update` draws it again. */
  clear(): void;
}

const BAR_CELLS = 24;
const REDRAW_MS = 80;

/** The bar's text, cut so that it never wraps. */
export function progressLine(
  label: string,
  fraction: number | undefined,
  detail: string,
  columns: number,
): string {
  const parts = [label];
  if (fraction !== undefined) {
    const share = Math.min(1, Math.max(0, fraction || 0));
    const cells = "█".repeat(Math.round(share * BAR_CELLS)).padEnd(BAR_CELLS, "░");
    parts.push(cells, `${Math.floor(share * 100)}%`.padStart(4));
  }
  return [...plain([...parts, detail].join(" ").trim())].slice(0, columns - 1).join("");
}

function terminalColumns(): number {
  try {
    return Deno.consoleSize().columns || 80;
  } catch {
    return 80;
  }
}

/** A one-line progress bar on stderr. It draws nothing unless that is a terminal. */
export function progressBar(label: string): ProgressBar {
  const visible = Deno.stderr.isTerminal() && Deno.env.get("TERM") !== "dumb";
  const draw = (text: string) => Deno.stderr.writeSync(new TextEncoder().encode(`\r${text}\x1b[K`));
  let drawnAt = -Infinity;
  return {
    update(fraction, detail = "") {
      if (!visible || performance.now() - drawnAt < REDRAW_MS) return;
      drawnAt = performance.now();
      draw(progressLine(label, fraction, detail, terminalColumns()));
    },
    clear() {
      if (drawnAt > -Infinity) draw("");
      drawnAt = -Infinity;
    },
  };
}
