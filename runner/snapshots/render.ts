// Turns what a script snapshots into text that a person can read and review.
import { UsageError } from "../../base/errors.ts";
import { toHex } from "../../base/format.ts";
import { plain } from "../../base/text.ts";
import { Screen } from "../../core/console/screen.ts";
import type { Game } from "../../core/game/game.ts";
import type { Channel } from "../../hw/channels/channel.ts";
import { IN_WORDS } from "../../hw/channels/part.ts";
import type { Trace } from "../../hw/signals/waveform/trace.ts";
import { isTrace, renderEdges } from "./edges.ts";
import { renderPlainData } from "./plain_data.ts";

/** Besides these, a firmware's serial port, a display, and plain data of any shape. */
export type SnapshotSubject =
  | Game
  | Screen
  | Channel
  | Trace
  | string
  | object
  | number
  | bigint
  | boolean
  | null;

/** How `bench.snapshot` writes a value down. */
export interface SnapshotOptions {
  /** For a game or a screen: also store each cell's colours. */
  readonly colours?: boolean;
  /** Store when each state, serial line or edge began. By default only a trace does. */
  readonly times?: boolean;
}

/** Drops what editors and git change unasked: line endings, and blanks at the ends. */
export function tidy(text: string): string {
  return text.split(/\r\n?|\n/).map((line) => line.trimEnd()).join("\n").trimEnd();
}

const KEYS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
const keyAt = (index: number) => KEYS[index] ?? String.fromCodePoint(0x4e00 + index);
const BLANK = "#ffffff on #000000";

/** A grid of letters, one for each pair of colours, and their legend. */
function colourGrid(screen: Screen, stored: string): string {
  // A pair keeps its stored letter, so that one changed cell does not rename all that follow it.
  const keys = new Map([...stored.matchAll(/^(\S) = (#\w{6} on #\w{6})$/gmu)]
    .map(([, key, pair]) => [pair, key]));
  const taken = new Set(keys.values());
  const used = new Set<string>();
  let next = 0, grid = "";
  for (let index = 0; index < screen.fg.length; index++) {
    const pair = `${toHex(screen.fg[index])} on ${toHex(screen.bg[index])}`;
    if (pair === BLANK && screen.glyphs[index] === 32) grid += " ";
    else {
      while (!keys.has(pair)) if (!taken.has(keyAt(next++))) keys.set(pair, keyAt(next - 1));
      used.add(`${keys.get(pair)} = ${pair}`);
      grid += keys.get(pair);
    }
    if ((index + 1) % screen.width === 0) grid += "\n";
  }
  return `${tidy(grid)}\n\n${[...used].sort().join("\n")}`;
}

function historyOf(channel: Channel, times: boolean): string {
  const { history } = channel;
  const states = history.map(({ state }) => channel[IN_WORDS](state, true));
  return states.flatMap((state, index) => {
    if (state === states[index - 1]) return [];
    const after = Math.round((history[index].time - history[0].time) * 1000);
    return times ? `${String(after).padStart(6)} ms  ${state}` : state;
  }).join("\n");
}

/** `stored` is the snapshot that the result will be compared with, if there is one. */
export function renderSnapshot(
  subject: SnapshotSubject,
  options: SnapshotOptions = {},
  stored = "",
): string {
  const allow = (...keys: string[]) => {
    const unknown = Object.keys(options).find((key) => !keys.includes(key));
    if (unknown === undefined) return;
    throw new UsageError(
      `Cannot use the option "${unknown}" for this snapshot\n` +
        "A game or a screen takes { colours }, and a channel, serial port or trace { times }.",
    );
  };
  const asText = (text: string) => plain(tidy(text.toWellFormed()), { keepLines: true });
  const given = Object(subject);
  if (Array.isArray(given.history) && IN_WORDS in given) {
    allow("times");
    return tidy(historyOf(given, options.times ?? false));
  }
  if (isTrace(subject)) {
    allow("times");
    return asText(renderEdges(subject, options.times ?? true));
  }
  const screen = typeof given.screen === "function" ? (subject as Game).screen() : subject;
  if (screen instanceof Screen) {
    allow("colours");
    const glyphs = tidy(screen.toText());
    return options.colours ? `${glyphs}\n\ncolours:\n${colourGrid(screen, stored)}` : glyphs;
  }
  if (typeof given.toText === "function") {
    allow(..."transcript" in given ? ["times"] : []);
    return asText(given.toText(options));
  }
  allow();
  return asText(typeof subject === "string" ? subject : renderPlainData(subject));
}
