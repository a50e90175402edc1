import type { Game } from "../game/game.ts";

/** Tells a game's newest messages from the earlier ones. */
export class MessageFeed {
  #news: string[] = [];
  #said = 0;

  constructor(private readonly game: Game) {
    game.on("message", ({ text }) => {
      this.#news.push(text);
      this.#said++;
    });
  }

  get news(): readonly string[] {
    return counted(this.#news);
  }

  get earlier(): readonly string[] {
    const { messages } = this.game;
    return counted(messages.slice(0, Math.max(0, messages.length - this.#said)));
  }

  /** Shows a line that is the display's own, and so stays out of the game and its recording. */
  note(text: string): void {
    this.#news.push(text);
  }

  markRead(): void {
    this.#news = [];
    this.#said = 0;
  }
}

/** A run of equal messages becomes one, with its count. */
export function counted(messages: readonly string[]): string[] {
  const lines = [];
  for (let from = 0, to = 1; from < messages.length; from = to++) {
    while (messages[to] === messages[from]) to++;
    lines.push(to - from > 1 ? `${messages[from]} (×${to - from})` : messages[from]);
  }
  return lines;
}
