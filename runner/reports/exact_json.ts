/** JSON that keeps the numbers it would turn into null: as "NaN", "Infinity" and "-Infinity". */
export function toExactJson(document: unknown, indent = 2): string {
  return JSON.stringify(
    document,
    (_, value) => typeof value === "number" && !Number.isFinite(value) ? String(value) : value,
    indent,
  );
}
