// Decides which columns of a CSV file are times, and which are channels.
import type { CaptureFile } from "../capture_file.ts";
import { unitsPerSecond } from "../quantities.ts";
import type { ReadRequest } from "../reader.ts";
import { TimeParser } from "./cells.ts";
import { type Head, numbersOf } from "./head.ts";
import { type Heading, headingsOf, isGeneric, listedNames } from "./headings.ts";
import { type TimeBase, timeBaseOf } from "./time_base.ts";

export interface Column {
  readonly index: number;
  readonly name: string;
  readonly aliases: readonly string[];
  /** What `Number` needs in front of a value where the column packs several lines into it. */
  readonly packed?: "0x" | "0b" | "";
}

/** Some channels and their times. Saleae Logic 1 and Tektronix can put several side by side. */
export interface Group {
  readonly time: TimeBase;
  readonly channels: Column[];
}

const TIME = /^((elapsed |rel(ative)?\.? )?times?|time ?stamp|zeit|temps|tiempo)([ _/].*)?$/i;
const TIME_IF_FIRST = /^(t|x|x-axis|in s|t[ _/].?s)$/i;
const INDEX = /^(samples?|sample[ _]?(number|index|no\.?|#)|index|sequence|point|nr?|no\.?|#)$/i;
const PACKED = { hex: "0x", bin: "0b", dec: "" } as const;

type Role = "time" | "index" | "channel";

/** Whether a column climbs as times do; a few rows may be out of order, to be refused by line. */
function climbs({ rows, dialect }: Head, column: number): boolean {
  const parser = new TimeParser(dialect);
  const times = rows.flatMap((row) => parser.parse(row[column] ?? "") ?? []);
  const steps = times.slice(1).map((time, i) => Math.sign(time - times[i]));
  const count = (sign: number) => steps.filter((step) => step === sign).length;
  return times.some((time) => time !== 0 && time !== 1) && count(1) * 2 > steps.length &&
    count(-1) * 10 <= steps.length;
}

function roleOf(head: Head, column: number, heading: Heading): Role {
  const { text, bare, unit } = heading;
  const first = column === head.columns[0];
  const numbers = numbersOf(head, column);
  if (numbers.length > 2 && numbers.every((value) => value === 0 || value === 1)) return "channel";
  if ((INDEX.test(bare) || INDEX.test(unit)) && (first || climbs(head, column))) return "index";
  if (TIME.test(bare) || first && (TIME_IF_FIRST.test(bare) || unitsPerSecond(bare))) return "time";
  const timed = unitsPerSecond(unit) !== undefined;
  if (!(first || timed || text === "" && !head.columns.includes(column - 1))) return "channel";
  const volts = /^m?(v|volts?)\b/i.test(unit) || /^ch(an(nel)?)? ?\w{1,2}$/i.test(bare);
  return !volts && climbs(head, column) ? "time" : "channel";
}

function channelsOf(head: Head, headings: Heading[], columns: number[]): Column[] {
  const listed = listedNames(head);
  const digilentLogic = head.preamble.some((line) => /WaveForms Logic Analyzer/i.test(line));
  const names = columns.map((index, nth) => {
    const heading = headings[index];
    return !isGeneric(heading) ? heading.text : listed.length === columns.length ? listed[nth] : "";
  });
  return columns.map((index, nth) => {
    const { bare, unit } = headings[index];
    const place = `column ${index + 1}`;
    const radix = Object.entries(PACKED).find(([name]) => name === unit.toLowerCase());
    const name = radix ? bare : names[nth];
    const unique = name && names.indexOf(names[nth]) === names.lastIndexOf(names[nth]);
    const packed = radix?.[1] ?? (digilentLogic ? "" : undefined);
    return { index, name: unique ? name : place, aliases: [place, bare], packed };
  });
}

export function layoutOf(file: CaptureFile, head: Head, request: ReadRequest): Group[] {
  const headings = headingsOf(head);
  const isPacked = (index: number) => /^(hex|bin)$/i.test(headings[index].unit);
  const columns = [...headings.keys()].filter((i) => head.columns.includes(i) || isPacked(i));
  const roles = new Map(columns.map((i) => [i, roleOf(head, i, headings[i])]));
  const withRole = (role: Role) => columns.filter((index) => roles.get(index) === role);
  const clocks = withRole("time").length > 0 ? withRole("time") : withRole("index");
  for (const [index, { text }] of headings.entries()) {
    if (!text || columns.includes(index) || /^(start|increment)$|=/i.test(text)) continue;
    request.note(`Column ${index + 1} (${text}) holds no samples, and is left out.`);
  }
  if (head.preamble.length === 1 && headings.some(({ text }) => /^[-+]?\d+\.\d|^0$/.test(text))) {
    request.note("Line 1 is no row of samples, and is read as the headings.");
  }
  const channels = channelsOf(head, headings, withRole("channel"));
  if (channels.length === 0) throw file.refuse(`line ${head.firstLine} has times but no samples`);
  const clockOf = ({ index }: Column) => clocks.findLast((clock) => clock < index) ?? clocks.at(0);
  return [...Map.groupBy(channels, clockOf)].map(([column, channels]) => {
    const source = column === undefined
      ? undefined
      : { column, index: roles.get(column) === "index", heading: headings[column] };
    return { time: timeBaseOf(file, head, request, source), channels };
  });
}
