export { figure, formatLimits, withPrefix } from "../../runner/print/text.ts";

export function cssColour(rgb: number): string {
  return `#${rgb.toString(16).padStart(6, "0")}`;
}

export function percent(share: number): string {
  return `${(share * 100).toFixed(1)}%`;
}

/** "2026-01-31 14:05:09", in UTC as reports keep it. */
export function timeOfDay(iso: string): string {
  return iso.slice(0, 19).replace("T", " ");
}
