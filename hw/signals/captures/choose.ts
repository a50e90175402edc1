// Finds the channels that a user named among those that a file has.
import { listNames } from "../list_names.ts";
import type { CaptureFile } from "./capture_file.ts";
import { quoted } from "./reader.ts";

export interface Choice {
  readonly name: string;
  /** Other names that it answers to. */
  readonly aliases?: readonly string[];
  /** The same for two names of one signal. */
  readonly signal?: string;
  /** Reported only when asked for by name. */
  readonly onRequest?: boolean;
}

const CHANNEL_LIMIT = 20_000;

function find<Line extends Choice>(file: CaptureFile, lines: readonly Line[], name: string): Line {
  const lower = name.trim().toLowerCase();
  const ways: ((line: Line) => boolean | undefined)[] = [
    (line) => line.name === name,
    (line) => line.name.toLowerCase() === lower,
    (line) => line.aliases?.some((alias) => alias.toLowerCase() === lower),
    (line) => line.name.toLowerCase().endsWith(`.${lower}`),
  ];
  for (const matches of ways) {
    const found = lines.filter(matches);
    if (found.length === 0) continue;
    if (new Set(found.map((line) => line.signal ?? line)).size === 1) return found[0];
    throw file.refuse(`${quoted(name)} names several channels\nChoose one of ${listNames(found)}.`);
  }
  throw file.refuse(`it has no channel ${quoted(name)}\nIt has ${listNames(lines)}.`);
}

/** The named lines in the order asked for, or without names all that need none. */
export function choose<Line extends Choice>(
  file: CaptureFile,
  lines: readonly Line[],
  names: readonly string[],
): Line[] {
  if (names.length > 0) return [...new Set(names.map((name) => find(file, lines, name)))];
  const chosen = lines.filter(({ onRequest }) => !onRequest);
  if (chosen.length === 0) {
    const hint = lines.length > 0 ? `\nChoose with --channel among ${listNames(lines)}.` : "";
    throw file.refuse(`it has no one-bit channel${hint}`);
  }
  if (chosen.length > CHANNEL_LIMIT) {
    throw file.refuse(
      `its ${chosen.length} channels are over the limit of ${CHANNEL_LIMIT}\nChoose with --channel.`,
    );
  }
  return chosen;
}
