// The CSV of `decode`: a row for each item and each error.
import { type CsvCell, toCsv } from "../../base/csv.ts";
import type { AnyDecoding } from "./decode_file.ts";

const BLOCK_ROWS = 4096;

/** Line by line, and in order of time within a line. An error's row has its kind, and no value. */
export function* itemRows(decodings: readonly AnyDecoding[]): Generator<string> {
  yield "channel,start_s,end_s,kind,value,miso\n";
  const rows: CsvCell[][] = [];
  for (const { lines, items, errors } of decodings) {
    const channel = lines.data ?? lines.mosi ?? lines.miso;
    const add = ({ start, end }: { start: number; end: number }, ...cells: CsvCell[]) =>
      rows.push([channel, +start.toPrecision(14), +end.toPrecision(14), ...cells]);
    let next = 0;
    const addErrors = (before: number) => {
      for (; errors[next]?.start < before; next++) add(errors[next], errors[next].kind, "", "");
    };
    for (const item of items) {
      addErrors(item.start);
      add(item, "kind" in item ? item.kind : "data", item.value, "miso" in item ? item.miso : "");
      if (rows.length >= BLOCK_ROWS) yield toCsv(rows.splice(0));
    }
    addErrors(Infinity);
  }
  yield toCsv(rows);
}
