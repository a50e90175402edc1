import { InputError } from "../../base/errors.ts";
import type { Screen } from "../console/screen.ts";
import type { Game } from "../game/game.ts";
import type { Input } from "../ui/input.ts";
import { DEFAULT_THEME } from "../ui/theme.ts";
import { drawGameView, type Size } from "./game_view.ts";
import { MessageFeed } from "./message_feed.ts";

export const SLOWEST = 0.25, FASTEST = 10_000;
/** How long the last frame stays in view. */
const LINGER_SECONDS = 1;

/** A recording being watched: plays it at a speed, and pauses and steps on keys. */
export class ReplaySession {
  finished = false;
  #frames!: Iterator<Game>;
  #game!: Game;
  #messages!: MessageFeed;
  #step = 0;
  #ended = false;
  #paused = false;
  /** Seconds that have passed and have not yet been played. */
  #owed = 0;

  /** `start` gives the game at its start and after each action. `speed` is in actions a second. */
  constructor(
    private readonly start: () => Iterator<Game>,
    private readonly steps: number,
    private speed: number,
  ) {
    this.#seek(0);
  }

  get game(): Game {
    return this.#game;
  }

  tick(seconds: number): void {
    if (this.#paused) return;
    this.#owed += seconds;
    for (; !this.#ended && this.#owed * this.speed >= 1 - 1e-9; this.#owed -= 1 / this.speed) {
      this.#advance();
    }
    this.finished ||= this.#ended && this.#owed >= LINGER_SECONDS;
  }

  handle(input: Input): void {
    if (input.type !== "key") return;
    const { key } = input;
    const target = new Map([["right", this.#step + 1], ["left", this.#step - 1], ["home", 0], [
      "end",
      this.steps,
    ]]).get(key);
    if (key === "q" || key === "escape") this.finished = true;
    else if (key === " ") this.#paused = !this.#paused;
    else if (["+", "=", "up"].includes(key)) this.speed = Math.min(FASTEST, this.speed * 2);
    else if (["-", "down"].includes(key)) this.speed = Math.max(SLOWEST, this.speed / 2);
    else if (target !== undefined) {
      this.#paused = true;
      this.#seek(target);
    }
    this.#owed = 0;
  }

  render(size: Size): Screen {
    const { news, earlier } = this.#messages;
    const view = drawGameView(this.#game, {
      width: size.width,
      height: Math.max(1, size.height - 1),
    }, { news, earlier, hint: "" });
    const screen = view.copy({ x: 0, y: 0, width: size.width, height: size.height });
    const state = this.#ended ? "end" : this.#paused ? "paused" : `${+this.speed.toPrecision(3)}/s`;
    const line = { wrap: false, fg: DEFAULT_THEME.muted };
    screen.print(1, "bottom", "Space pause   ← → step   + - speed   q quit", line);
    screen.print("right", "bottom", ` ${state}   action ${this.#step}/${this.steps} `, {
      ...line,
      fg: DEFAULT_THEME.accent,
    });
    return screen;
  }

  /** Going back plays again from the start, because only that shows a script's edits as they came. */
  #seek(step: number): void {
    if (step < this.#step || !this.#frames) {
      this.#frames = this.start();
      this.#game = this.#frames.next().value;
      this.#messages = new MessageFeed(this.#game);
      this.#step = 0;
      this.#ended = false;
    }
    while (this.#step < step && !this.#ended) this.#advance();
  }

  #advance(): void {
    if (this.#step < this.steps) this.#messages.markRead();
    try {
      this.#ended = this.#frames.next().done ?? false;
      if (!this.#ended) this.#step++;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // Where the replay differs is what the viewer came to see, so it waits there.
      this.#messages.note(error.message);
      this.#ended = this.#paused = true;
    }
  }
}
