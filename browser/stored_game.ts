import type { Rules } from "../core/engine/rules.ts";
import type { Game } from "../core/game/game.ts";
import { loadGame } from "../core/rules/reopen.ts";

/** A save holds the whole game, so it is not written after every key. */
const SAVE_DELAY_MS = 500;

const messageOf = (error: unknown) => error instanceof Error ? error.message : String(error);

/** One game in the browser's storage. A browser may refuse that, and then the player is told. */
export class StoredGame {
  #unsaved: Game | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #failed = false;

  /** `warn` gets a sentence for the player. */
  constructor(private readonly key: string, private readonly warn: (text: string) => void) {}

  /** The saved game, if there is one that opens. One that does not is set aside, never lost. */
  load(rules: Rules): Game | undefined {
    const text = this.#withStorage((storage) => storage.getItem(this.key));
    if (!text) return undefined;
    try {
      return loadGame(text, { rules });
    } catch (error) {
      this.#withStorage((storage) => storage.setItem(`${this.key}:unreadable`, text));
      this.warn(`Your saved game does not open, so this is a new one. ${messageOf(error)}`);
    }
  }

  /** Saves within half a second. */
  saveSoon(game: Game): void {
    if (!this.#unsaved) this.#timer = setTimeout(() => this.flush(), SAVE_DELAY_MS);
    this.#unsaved = game;
  }

  /** Saves now what `saveSoon` was given. An idle tab thus never undoes another tab's play. */
  flush(): void {
    const game = this.#unsaved;
    clearTimeout(this.#timer);
    this.#unsaved = undefined;
    if (game) this.#withStorage((storage) => storage.setItem(this.key, game.save()));
  }

  #withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
    try {
      return use(localStorage);
    } catch (error) {
      if (!this.#failed) this.warn(`This browser does not keep your game: ${messageOf(error)}`);
      this.#failed = true;
    }
  }
}
