// What the lines above a CSV file's data say: the columns' names and units, and the sample rate.
import { parseRate, rateOfInterval, unitsPerSecond } from "../quantities.ts";
import { splitCells } from "./cells.ts";
import type { Head } from "./columns.ts";

export interface Heading {
  /** As it is written; empty where the column has none. */
  readonly text: string;
  /** Without a unit in brackets. */
  readonly bare: string;
  readonly unit: string;
}

const BRACKETED = /^(.*?)\s*[([]([^()[\]]*)[)\]]$/;
const UNITS = /^([mµμu]?(v|a|volts?)( [ad]c)?|amps?|amperes?|logic|value|sequence|samples?|-|)$/i;
/** Above a row of units stand the names, unless it is one like "Horizontal Scale,0.001". */
const SETTING = /[:=]$|scale|offset|length|model|serial|version|source|rate|interval|unit|probe/i;

function isUnit(cell = ""): boolean {
  const [, before, unit = cell] = BRACKETED.exec(cell.slice(0, 200)) ?? [];
  return !before && (UNITS.test(unit) || unitsPerSecond(unit) !== undefined);
}

/** Whether a heading names a unit or a quantity, and so does not tell channels apart. */
export function isGeneric({ bare }: Heading): boolean {
  return bare !== "A" && bare !== "a" && UNITS.test(bare) || /^(voltage|ampl)$/i.test(bare);
}

/** The rows that could be headings, the nearest to the data first. NumPy puts one in a comment. */
function headingRows({ headings, preamble, columns, dialect }: Head): string[][] {
  // A "#" that is a cell of its own is the heading of the rows' numbers.
  const last = preamble.findLast((line) => line.trim()) ?? "";
  const comment = /^"?#"?\s*[,;\t]/.test(last) ? last : /^[#%]\s*(.*)/.exec(last)?.[1];
  const commented = comment && !comment.includes(":")
    ? [splitCells(comment, dialect.separator)]
    : [];
  return [...headings, ...commented].filter((cells) => cells[columns.at(-1)!]).reverse();
}

/** One for each column of the first row. */
export function headingsOf(head: Head): Heading[] {
  const own = head.instrument.headings?.(head);
  const [nearest = [], above] = own ? [own] : headingRows(head);
  const ofUnits = head.columns.filter((_, nth) => nth > 0 || head.columns.length === 1)
    .every((column) => isUnit(nearest[column]));
  const named = ofUnits && above && !SETTING.test(above[0]);
  const names = named ? above : nearest;
  return head.rows[0].map((_, column) => {
    const text = (names[column] ?? "").slice(0, 200);
    if (head.instrument.isName?.(text)) return { text, bare: text, unit: "" };
    // East Asian keyboards type wide brackets.
    const narrow = text.replace(/[（）［］]/g, (bracket) => bracket.normalize("NFKC"));
    const [, bare = text, inBrackets] = BRACKETED.exec(narrow) ?? [];
    const below = named ? nearest[column]?.replace(/[()[\]]/g, "") : undefined;
    return {
      text,
      bare,
      unit: inBrackets ?? below ?? /(?:[ _/]|^)([^ _/]+)$/.exec(text)?.[1] ?? "",
    };
  });
}

/** The text after a label, wherever above the data it stands. */
function setting({ preamble, dialect }: Head, label: string): string | undefined {
  const pattern = new RegExp(`(?:${label})[\\s"=:,;|]{0,20}(?:CH\\d:)?(.{1,60})`, "i");
  const text = preamble.map((line) => pattern.exec(line)?.[1]).find(Boolean);
  return dialect.separator === "," && !dialect.decimalComma ? text?.split(",")[0] : text;
}

/** The rate of the rows, where the file states it. */
export function statedRate(head: Head): number | undefined {
  const [below = [], above = []] = head.headings.toReversed();
  const increment = above.findIndex((cell) => /^increment$/i.test(cell));
  return rateOfInterval(below[increment] ?? "") ??
    parseRate(setting(head, "sampl(?:e|ing)[ _]?(?:rate|frequency)(?: ?[([]Hz[)\\]])?") ?? "") ??
    rateOfInterval(
      setting(head, "(?:sampl(?:e|ing) (?:interval|period)|time interval|[tx]_?inc(?:rement)?)") ??
        "",
    );
}

/** The number of rows, where the file states it. */
export function statedRows(head: Head): number | undefined {
  const text = setting(head, "^#Samples|Record Length|Memory Length|Number of Data points");
  return Number(/^(?:Analog:)?(\d+)\b(?![.,]\d)/.exec(text ?? "")?.[1]) || undefined;
}
