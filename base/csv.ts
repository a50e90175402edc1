export type CsvCell = string | number | boolean | null | undefined;

function field(cell: CsvCell): string {
  if (typeof cell === "number") return Number.isFinite(cell) ? String(cell) : "";
  // A spreadsheet runs text that starts like a formula; an apostrophe keeps it text.
  const text = String(cell ?? "").replace(/^(?=\s*[=+\-@]|[\t\r])/, "'");
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** CSV with RFC 4180's quoting. A missing value, or a number that is not finite, is left empty. */
export function toCsv(rows: readonly (readonly CsvCell[])[]): string {
  return rows.map((row) => `${row.map(field).join(",")}\n`).join("");
}
