// Finds the channels of a trace that play each role on a bus, and reads their levels.
import { UsageError } from "../../../base/errors.ts";
import { counted, withPrefix } from "../../../base/format.ts";
import { quoted } from "../../../base/text.ts";
import { listNames } from "../list_names.ts";
import type { Trace, TraceChannel } from "../waveform/trace.ts";

/** A channel's name in any letter case, or on a board the number of its pin. */
export type LineName = string | number;

/** The lines of a bus in their usual order, each with the names that people give it, best first. */
export type Roles<Role extends string> = Readonly<Record<Role, readonly RegExp[]>>;

function lineNamed(trace: Trace, wanted: LineName): TraceChannel {
  const lower = String(wanted).trim().toLowerCase();
  const ways: ((name: string) => boolean)[] = [
    (name) => name === wanted,
    (name) => name.toLowerCase() === lower,
    (name) => name === `pin ${lower}`,
    (name) => name.toLowerCase().endsWith(`.${lower}`),
  ];
  const found = ways.map((matches) => trace.channels.filter(({ name }) => matches(name)))
    .find((channels) => channels.length > 0);
  if (found?.length === 1) return found[0];
  const why = found ? "several have that name" : "there is none of that name";
  throw new UsageError(
    `Cannot decode the channel ${quoted(wanted)}: ${why}\nThe channels are ${
      listNames(trace.channels)
    }.`,
  );
}

function checkTrace(trace: Trace): void {
  if (Array.isArray(trace?.channels)) return;
  throw new UsageError(
    `Cannot decode ${quoted(trace)}: it is no trace\nGive what readCapture or board.trace ` +
      "resolves to, with await.",
  );
}

/** The line of a one-wire bus: the named one, or else the only one that has edges. */
export function onlyLine(trace: Trace, wanted: LineName | undefined): TraceChannel {
  checkTrace(trace);
  if (wanted !== undefined) return lineNamed(trace, wanted);
  const active = trace.channels.filter(({ edges }) => edges.length > 0);
  if (active.length === 1 || trace.channels.length === 1) return active[0] ?? trace.channels[0];
  const among = active.length > 0 ? active : trace.channels;
  throw new UsageError(
    `Cannot tell which channel to decode: ${counted(active.length, "channel")} have edges\n` +
      `Choose with --channel (channel in a script) among ${listNames(among)}.`,
  );
}

/**
 * Where any role is given, the given ones. Otherwise each channel whose name tells its role, and
 * then the others in order, if there are no more of them than there are roles left.
 */
export function linesByRole<Role extends string>(
  trace: Trace,
  roles: Roles<Role>,
  given: Partial<Record<NoInfer<Role>, LineName>>,
): Partial<Record<Role, TraceChannel>> {
  checkTrace(trace);
  const all = Object.keys(roles) as Role[];
  const lines: Partial<Record<Role, TraceChannel>> = {};
  const named = all.filter((role) => given[role] !== undefined);
  for (const role of named) lines[role] = lineNamed(trace, given[role]!);
  if (new Set(Object.values(lines)).size < named.length) {
    throw new UsageError(
      `Cannot decode one channel in two roles\nGive ${all.join(", ")} one each.`,
    );
  }
  if (named.length > 0) return lines;
  const others = new Set(trace.channels);
  for (const role of all) {
    const fitting = roles[role].map((names) => [...others].filter(({ name }) => names.test(name)))
      .find((channels) => channels.length > 0);
    if (fitting?.length === 1) others.delete(lines[role] = fitting[0]);
  }
  const free = all.filter((role) => !lines[role]);
  if (others.size <= free.length) [...others].forEach((line, at) => lines[free[at]] = line);
  return lines;
}

/** Each matches a name that holds one of its words, as "top.spi_clk" holds "clk". */
export function holdingWord(...choices: string[]): RegExp[] {
  return choices.map((words) => new RegExp(`(^|[^a-z])(${words})([^a-z.][^.]*)?$`, "i"));
}

export function namesOf(lines: Partial<Record<string, TraceChannel>>): Record<string, string> {
  return Object.fromEntries(Object.entries(lines).map(([role, line]) => [role, line!.name]));
}

/** The trace's own notes. It also keeps the last level through an `x`, which is no measurement. */
export function traceNotes(trace: Trace, lines: readonly TraceChannel[]): string[] {
  const unknowns = lines.flatMap(({ name, unknown = [] }) => {
    const time = unknown.reduce((sum, { from, to }) => sum + Math.min(to, trace.end) - from, 0);
    return time > 0
      ? `${name} has no known level for ${withPrefix(time, "s")}, and is read as its last one.`
      : [];
  });
  return [...trace.notes ?? [], ...unknowns];
}

/** A clock changes more often than its data, so the opposite is a sign of crossed lines. */
export function swapNotes(clock: TraceChannel, others: readonly TraceChannel[]): string[] {
  return others.filter(({ edges }) => edges.length > clock.edges.length + 2).map(({ name }) =>
    `${name} has more edges than the clock, ${clock.name}. Are the channels in the wrong order?`
  );
}

/** Reads a line's level at times that never go back. */
export class LevelReader {
  readonly #edges: readonly number[];
  readonly #initial: number;
  /** How many edges lie at or before the last time asked for. */
  passed = 0;

  constructor({ edges, initial }: Pick<TraceChannel, "edges" | "initial">) {
    this.#edges = edges;
    this.#initial = +initial;
  }

  /** 1 or 0. An edge at that very time has happened. */
  at(time: number): number {
    const edges = this.#edges;
    let passed = this.passed;
    while (passed < edges.length && edges[passed] <= time) passed++;
    this.passed = passed;
    return passed & 1 ^ this.#initial;
  }
}
