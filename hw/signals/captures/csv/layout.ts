// Decides which columns of a CSV file are times, and which are channels.
import type { CaptureFile } from "../capture_file.ts";
import { unitsPerSecond } from "../quantities.ts";
import type { ReadRequest } from "../reader.ts";
import { type Bus, busOf } from "./buses.ts";
import { climbs, type Head, numbersOf } from "./columns.ts";
import { type Heading, headingsOf, isGeneric } from "./headings.ts";
import type { Role } from "./instruments.ts";
import { type TimeBase, timeBaseOf } from "./time_base.ts";

export interface Column {
  readonly index: number;
  readonly name: string;
  readonly aliases: readonly string[];
  /** Where the column packs several lines into each cell. */
  readonly bus?: Bus;
  /** Whether its rows alternate between a minimum and a maximum. */
  readonly envelope?: boolean;
}

/** Some channels and their times. Saleae Logic 1 and Tektronix can put several side by side. */
export interface Group {
  readonly time: TimeBase;
  readonly channels: Column[];
}

const TIME = /^((elapsed |rel(ative)?\.? )?times?|time ?stamp|zeit|temps|tiempo)([ _/].*)?$/i;
const TIME_IF_FIRST = /^(t|x|x-axis|in s|t[ _/].?s)$/i;
const INDEX = /^(samples?|sample[ _]?(number|index|no\.?|#)|index|sequence|point|nr?|no\.?|#)$/i;

function roleOf(head: Head, column: number, heading: Heading, isBus: boolean): Role {
  const { text, bare, unit } = heading;
  const first = column === head.columns[0];
  const numbers = numbersOf(head, column);
  if (numbers.length > 2 && numbers.every((value) => value === 0 || value === 1)) return "channel";
  if ((INDEX.test(bare) || INDEX.test(unit)) && (first || climbs(head, column))) return "index";
  if (TIME.test(bare) || first && (TIME_IF_FIRST.test(bare) || unitsPerSecond(bare))) return "time";
  const timed = unitsPerSecond(unit) !== undefined;
  if (!(first || timed || text === "" && !head.columns.includes(column - 1))) return "channel";
  const volts = /^m?(v|volts?)\b/i.test(unit) || /^ch(an(nel)?)? ?\w{1,2}$/i.test(bare);
  return !volts && !isBus && climbs(head, column) ? "time" : "channel";
}

function channelsOf(
  head: Head,
  headings: Heading[],
  columns: number[],
  buses: (Bus | undefined)[],
) {
  const listed = head.instrument.names?.(head) ?? [];
  const names = columns.map((index, nth) => {
    const heading = headings[index];
    return !isGeneric(heading) ? heading.text : listed.length === columns.length ? listed[nth] : "";
  });
  return columns.map((index, nth): Column => {
    const heading = headings[index], place = `column ${index + 1}`;
    const name = /^(hex|bin|dec)$/i.test(heading.unit) ? heading.bare : names[nth];
    const unique = name && names.indexOf(names[nth]) === names.lastIndexOf(names[nth]);
    // "CH 1" answers to "CH1", "C1 in V" to "C1", and "V(gate)" to "gate".
    const short = [
      (names[nth] === heading.text ? heading.bare : names[nth]).replaceAll(" ", ""),
      /^(.*) in \w+$/.exec(name)?.[1] ?? /^V\((.*)\)$/i.exec(name)?.[1] ?? [],
    ].flat();
    return {
      index,
      name: unique ? name : place,
      aliases: [place, heading.bare, ...short],
      bus: buses[index],
      envelope: head.instrument.isEnvelope?.(heading, head),
    };
  });
}

function noteOddities(head: Head, headings: Heading[], columns: number[], request: ReadRequest) {
  const hasSideSettings = head.rows.some((row) => !row[0]);
  for (const [index, { text }] of headings.entries()) {
    if (!text || columns.includes(index) || /^(start|increment)$|=/i.test(text)) continue;
    if (index < columns[0] && hasSideSettings) continue;
    request.note(`Column ${index + 1} (${text}) holds no samples, and is left out.`);
  }
  const isNumber = ({ text }: Heading) => /^[-+]?\d+\.\d|^0$/.test(text);
  if (headings.some(isNumber)) {
    request.note(`Line ${head.preamble.length} is no row of samples, and is read as the headings.`);
  }
  for (const line of head.untimedLines) request.note(`Line ${line} has no time, and is left out.`);
  head.instrument.notes?.(head).forEach(request.note);
}

export function layoutOf(file: CaptureFile, head: Head, request: ReadRequest): Group[] {
  const headings = headingsOf(head);
  const buses = headings.map((heading, i) =>
    i >= head.columns[0] ? busOf(head, heading, i) : undefined
  );
  const columns = [...headings.keys()].filter((i) => head.columns.includes(i) || buses[i]);
  const roles = new Map(columns.map((i) => [
    i,
    head.instrument.role?.(headings[i], head, i) ?? roleOf(head, i, headings[i], Boolean(buses[i])),
  ]));
  const withRole = (role: Role) => columns.filter((index) => roles.get(index) === role);
  const clocks = withRole("time").length > 0 ? withRole("time") : withRole("index");
  noteOddities(head, headings, columns, request);
  const channels = channelsOf(head, headings, withRole("channel"), buses);
  if (channels.length === 0) throw file.refuse(`line ${head.firstLine} has times but no samples`);
  const clockOf = ({ index }: Column) => clocks.findLast((clock) => clock < index) ?? clocks.at(0);
  return [...Map.groupBy(channels, clockOf)].map(([column, channels]) => {
    const source = column === undefined
      ? undefined
      : { column, index: roles.get(column) === "index", heading: headings[column] };
    return { time: timeBaseOf(file, head, request, source), channels };
  });
}
