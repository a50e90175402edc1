import { pictureOf } from "../../../components/live/game_camera.ts";
import { toGrid } from "../../../components/live/grid.ts";
import { NO_PLAY, type PlayCommand, type PlayView } from "../../../components/live/state.ts";
import type { Action } from "../../../core/engine/rules.ts";
import type { Game } from "../../../core/game/game.ts";
import { controlsOf, keyTable } from "../../../core/play/key_table.ts";
import { PlaySession } from "../../../core/play/play_session.ts";

/** The page's view of the level, with room for the messages and the status line. */
const SIZE = { width: 80, height: 27 };

/** Where the page plays a game: through the same play screen as a terminal does. */
export class PlayerSeat {
  /** It changes only when the page has played. */
  view: PlayView;
  /** Made at the first key, so that a game that is only watched pays nothing for it. */
  #session: PlaySession | undefined;

  /** `onError` hears of an error in the rules. */
  constructor(private readonly game: Game, private readonly onError: (error: unknown) => void) {
    this.view = { ...NO_PLAY, controls: controlsOf(keyTable(game)) };
  }

  /** Carries out a key, a click on the play screen, or an action. */
  obey(command: PlayCommand): void {
    const session = this.#session ??= new PlaySession(this.game, SIZE, { onError: this.onError });
    if (command.type === "act") session.attempt(command.action as Action);
    else if (command.type === "key") session.handle({ type: "key", key: command.key });
    else if (command.type === "resize") {
      session.handle({ ...SIZE, type: "resize", width: command.columns });
    } else session.handle({ ...command, type: "mouse", action: "press", button: "left" });
    const screen = session.asking ? toGrid(pictureOf(session.render())) : null;
    this.view = { controls: session.controls, notes: session.notes, screen };
  }

  /** Lets go of the game. */
  leave(): void {
    this.#session?.close();
  }
}
