import { checkKeys } from "../base/checks.ts";
import { InputError } from "../base/errors.ts";
import { quoted } from "../base/text.ts";
import type { Rules } from "../core/engine/rules.ts";
import type { Game } from "../core/game/game.ts";
import { PlaySession } from "../core/play/play_session.ts";
import { createGame, rulesNamed } from "../core/rules/create_game.ts";
import type { Input } from "../core/ui/input.ts";
import { ANSWER_BUTTONS, buttonsFor } from "./buttons.ts";
import { CanvasDisplay } from "./canvas_display.ts";
import { listenToGamepads } from "./gamepad.ts";
import type { Size } from "./glyphs.ts";
import { playKeys } from "./keyboard.ts";
import { PageFrame } from "./page_frame.ts";
import { StoredGame } from "./stored_game.ts";

/** What `playInPage` takes besides its element. */
export interface PageOptions {
  /** A built-in rule set's name, or rules of your own. */
  readonly rules: string | Rules;
  /** Of every new game. By default each has another. */
  readonly seed?: number;
  /** Where in `localStorage` the game is saved. By default it is made from the name and `seed`. */
  readonly storageKey?: string;
}

/** A game that is being played on a page. */
export interface PageGame {
  /** The game in play, which "New game" replaces. */
  readonly game: Game;
  /** Saves, and takes the game off the page. */
  close(): void;
}

/** The width of a cell in CSS pixels: what shows 80×30 cells, as long as that stays readable. */
function cellWidthFor({ width, height }: Size): number {
  return Math.max(9, Math.min(16, width / 80, height / 30 * 0.6));
}

function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/json" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

class GameOnPage implements PageGame {
  readonly #rules: Rules;
  readonly #seed: number | undefined;
  readonly #frame: PageFrame;
  readonly #display: CanvasDisplay;
  readonly #stored: StoredGame;
  readonly #listening = new AbortController();
  #session!: PlaySession;

  constructor(element: HTMLElement, { rules, seed, storageKey }: PageOptions) {
    this.#rules = rulesNamed(rules);
    this.#seed = seed;
    this.#frame = new PageFrame(element, {
      "New game": () => this.#startAnew(),
      "Download recording": () => this.#downloadRecording(),
    });
    this.#display = new CanvasDisplay(this.#frame.stage, {
      onInput: (input) => this.#handle(input),
      takesKey: playKeys(() => this.#session),
      onResize: () => this.#handle({ type: "resize", ...this.#size }),
    });
    const key = storageKey ??
      `gridbench:${this.#rules.name}${seed === undefined ? "" : `:${seed}`}`;
    this.#stored = new StoredGame(key, (text) => this.#frame.warn(text));
    try {
      this.#begin(this.#stored.load(this.#rules) ?? this.#newGame());
    } catch (error) {
      this.close();
      throw error;
    }

    const { signal } = this.#listening;
    listenToGamepads((key) => this.#press(key), () => this.#session.asking, signal);
    // A phone ends a hidden tab without a word, so being hidden is the last chance to save.
    document.addEventListener("visibilitychange", () => this.#stored.flush(), { signal });
    addEventListener("pagehide", () => this.#stored.flush(), { signal });
  }

  get game(): Game {
    return this.#session.game;
  }

  close(): void {
    this.#stored.flush();
    this.#listening.abort();
    this.#display.close();
    this.#frame.remove();
  }

  get #size(): Size {
    return this.#display.cellsThatFit(cellWidthFor(this.#display.room));
  }

  #newGame(): Game {
    const seed = this.#seed ?? 1 + Math.floor(Math.random() * 999_999);
    return createGame({ rules: this.#rules, seed });
  }

  #begin(game: Game): void {
    this.#session = new PlaySession(game, this.#size, {
      onNewGame: () => this.#startAnew(),
      onError: reportError,
    });
    game.on("action", () => this.#stored.saveSoon(game));
    this.#draw();
  }

  #startAnew(): void {
    const { over, turn } = this.game;
    if (!over && turn > 0 && !confirm("Give up this game, and start a new one?")) return;
    this.#begin(this.#newGame());
    this.#stored.saveSoon(this.game);
  }

  #downloadRecording(): void {
    const { game } = this, name = game.rules.name.replace(/[^\p{L}\d-]+/gu, "_");
    download(`${name}-${game.seed}.recording.json`, JSON.stringify(game.recording()));
  }

  #press(key: string): void {
    this.#handle({ type: "key", key });
  }

  #handle(input: Input): void {
    this.#session.handle(input);
    this.#draw();
  }

  #draw(): void {
    const session = this.#session,
      screen = session.render(),
      buttons = buttonsFor(session.controls);
    this.#display.draw(screen);
    this.#frame.showText(screen.toText());
    this.#frame.showButtons(
      session.asking ? [...buttons.filter(({ place }) => place), ...ANSWER_BUTTONS] : buttons,
      (key) => this.#press(key),
    );
  }
}

/**
 * Fills an element with the play screen, and with buttons for touch, a new game and its recording.
 * The game is saved in the browser, and goes on at the next visit.
 */
export function playInPage(element: HTMLElement, options: PageOptions): PageGame {
  if (!(element instanceof HTMLElement)) {
    throw new InputError(`Cannot play in ${quoted(element)}: give an element`);
  }
  checkKeys("page option", options, ["rules", "seed", "storageKey"]);
  return new GameOnPage(element, options);
}
