/** "2026-01-31 14:05:09", in UTC as reports keep it. */
export function timeOfDay(iso: string): string {
  return iso.slice(0, 19).replace("T", " ");
}
