import { layOut } from "../console/text_layout.ts";
import type { Game } from "../game/game.ts";
import { Panel } from "../ui/panel.ts";
import { DEFAULT_THEME } from "../ui/theme.ts";
import { drawStatusLine } from "./status_line.ts";

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface ViewText {
  /** What has happened since the last key. Older messages fill the rest of the room, dimmed. */
  readonly news: readonly string[];
  readonly earlier: readonly string[];
  readonly hint: string;
}

/** The rules' view of the level. */
const VIEW = { width: 80, height: 24 };
const MOST_MESSAGE_ROWS = 4;

/** A game's whole display: messages at the top, the level in the middle, the status at the bottom. */
export function drawGameView(game: Game, size: Size, text: ViewText): Panel {
  const view = new Panel({ width: size.width, height: size.height });
  const levelRows = Math.min(game.level.height, VIEW.height);
  const messageRows = size.height < 8
    ? 1
    : Math.max(2, Math.min(MOST_MESSAGE_ROWS, size.height - 1 - levelRows));
  const room = Math.max(1, size.height - 1 - messageRows);
  const level = game.screen({
    width: Math.min(size.width, VIEW.width),
    height: Math.min(room, VIEW.height),
  });
  view.draw(level, "center", messageRows + (room - level.height >> 1));
  drawMessages(view, messageRows, text);
  drawStatusLine(view, game, text.hint);
  return view;
}

/** How many rows a text takes when it is wrapped. */
function rowsOf(text: string, width: number): number {
  return layOut([{ text }], width).length;
}

function drawMessages(view: Panel, rows: number, { news, earlier }: ViewText): void {
  const width = Math.max(1, view.width - 2), latest = news.join(" ");
  const taken = latest ? rowsOf(latest, width) : 0;
  const older = taken < rows ? earlier.slice(taken - rows) : [];
  older.forEach((message, y) =>
    view.print(1, y, message, {
      width,
      height: 1,
      wrap: false,
      markup: false,
      fg: DEFAULT_THEME.muted,
    })
  );
  // News that needs more room takes it from the level, down to the middle, where the player is.
  const height = Math.min(taken, Math.max(rows, (view.height >> 1) - 1));
  view.clear({ x: 0, y: older.length, width: view.width, height });
  view.print(1, older.length, latest, { width, height, markup: false });
}
