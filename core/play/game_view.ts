import { blend, toRgb } from "../console/colour.ts";
import { layOut } from "../console/text_layout.ts";
import { viewport } from "../game/draw_game.ts";
import type { Game } from "../game/game.ts";
import type { Point } from "../grid/grid.ts";
import { Panel } from "../ui/panel.ts";
import { DEFAULT_THEME } from "../ui/theme.ts";
import type { Cursor } from "./cursor.ts";
import { type Line, markupOf } from "./message_feed.ts";
import { drawStatusLine } from "./status_line.ts";

/** Of a display, in cells. */
export interface Size {
  /** Its columns. */
  readonly width: number;
  /** Its rows. */
  readonly height: number;
}

/** What a view shows besides the game. */
export interface ViewParts {
  /** What has happened since the last key. */
  readonly news: readonly Line[];
  /** Older messages fill the rest of the room, dimmed. */
  readonly earlier: readonly Line[];
  /** A few words for the status line. */
  readonly hint: string;
  /** Drawn on the level. */
  readonly cursor?: Cursor;
}

const MOST_MESSAGE_ROWS = 4;
/** A level gives up no row for messages until it has this many. */
const LEVEL_ROWS = 24;

/** The part of the level that a display shows, and where on the display that lies. */
function layoutOf(game: Game, { width, height }: Size) {
  const spare = height - 1 - Math.min(game.level.height, LEVEL_ROWS);
  const messageRows = height < 8 ? 1 : Math.max(2, Math.min(MOST_MESSAGE_ROWS, spare));
  const room = Math.max(1, height - 1 - messageRows);
  const shown = viewport(game, { width, height: room });
  const place = { x: width - shown.width >> 1, y: messageRows + (room - shown.height >> 1) };
  return { messageRows, shown, place };
}

/** The cell of the level that a cell of the display shows, if any. */
export function cellAt(game: Game, size: Size, pointer: Point): Point | undefined {
  const { shown, place } = layoutOf(game, size), x = pointer.x - place.x, y = pointer.y - place.y;
  const inside = x >= 0 && y >= 0 && x < shown.width && y < shown.height;
  return inside ? { x: shown.x + x, y: shown.y + y } : undefined;
}

/** A game's whole display: messages at the top, the level in the middle, the status at the bottom. */
export function drawGameView(game: Game, size: Size, parts: ViewParts): Panel {
  const view = new Panel({ width: size.width, height: size.height });
  const { messageRows, shown, place } = layoutOf(game, size);
  const level = game.screen({ width: shown.width, height: shown.height });
  parts.cursor?.draw(level, shown);
  view.draw(level, place.x, place.y);
  drawMessages(view, messageRows, parts);
  drawStatusLine(view, game, parts.hint);
  game.rules.screen?.draw?.(view, game);
  return view;
}

function drawMessages(view: Panel, rows: number, { news, earlier }: ViewParts): void {
  const width = Math.max(1, view.width - 2), latest = news.map(({ text }) => text).join(" ");
  const taken = latest ? layOut([{ text: latest }], width).length : 0;
  const older = taken < rows ? earlier.slice(taken - rows) : [];
  older.forEach(({ text, colour }, y) => {
    const fg = colour === undefined ? DEFAULT_THEME.muted : blend(toRgb(colour), 0, 0.35);
    view.print(1, y, text, { width, height: 1, wrap: false, markup: false, fg });
  });
  // News that needs more room takes it from the level, down to the middle, where the player is.
  const height = Math.min(taken, Math.max(rows, (view.height >> 1) - 1));
  view.clear({ x: 0, y: older.length, width: view.width, height });
  view.print(1, older.length, news.map(markupOf).join(" "), { width, height });
}
