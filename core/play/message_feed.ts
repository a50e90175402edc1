import { toHex } from "../../base/format.ts";
import { type Colour, toRgb } from "../console/colour.ts";
import { markup } from "../console/markup.ts";
import type { Game } from "../game/game.ts";

/** A message as it is shown. */
export interface Line {
  /** Plain text, never markup. */
  readonly text: string;
  /** Without one, it has the colour of the text around it. */
  readonly colour?: Colour;
}

/** A script may play on under a screen that nobody reads. */
const MOST_NEWS = 200;

/** Tells a game's newest messages from the earlier ones. */
export class MessageFeed {
  /** Stops following the game. */
  readonly close: () => void;
  #news: Line[] = [];
  #notes: string[] = [];
  #said = 0;

  constructor(private readonly game: Game) {
    this.close = game.on("message", (message) => {
      if (this.#news.push(coloured(game, message)) > MOST_NEWS) this.#news.shift();
      this.#said++;
    });
  }

  /** What has been said or noted since `markRead`. */
  get news(): readonly Line[] {
    return counted(this.#news);
  }

  /** Those of the news that are the display's own. */
  get notes(): readonly string[] {
    return this.#notes;
  }

  /** The game's messages from before the news. */
  get earlier(): readonly Line[] {
    return logOf(this.game, this.#said);
  }

  /** Shows a line that is the display's own, and so stays out of the game and its recording. */
  note(text: string): void {
    this.#news.push({ text });
    this.#notes = [...this.#notes, text];
  }

  /** Turns the news into earlier messages, and forgets the notes. */
  markRead(): void {
    this.#news = [];
    this.#notes = [];
    this.#said = 0;
  }
}

/** A message in its own colour, or else in the one that the rules give it. */
export function coloured({ rules }: Game, { text, colour }: Line): Line {
  return { text, colour: colour ?? rules.screen?.messageColour?.(text) };
}

/** The messages that a game has kept, but for the newest `leftOut`. */
export function logOf(game: Game, leftOut = 0): Line[] {
  const log = game.messageLog;
  const kept = log.slice(0, Math.max(0, log.length - leftOut));
  return counted(kept.map((message) => coloured(game, message)));
}

/** A line in its colour, with its text escaped. */
export function markupOf({ text, colour }: Line): string {
  if (colour === undefined) return markup`${text}`;
  return markup`[[f:${toHex(toRgb(colour))}]]${text}[[/]]`;
}

/** A run of equal messages becomes one, with its count. */
function counted(messages: readonly Line[]): Line[] {
  const lines = [];
  for (let from = 0, to = 1; from < messages.length; from = to++) {
    const { text, colour } = messages[from];
    while (messages[to]?.text === text) to++;
    lines.push({ text: to - from > 1 ? `${text} (×${to - from})` : text, colour });
  }
  return lines;
}
