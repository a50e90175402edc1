import { toHex } from "../../base/format.ts";
import { blend } from "../console/colour.ts";
import { markup } from "../console/markup.ts";
import type { Screen } from "../console/screen.ts";
import type { Status } from "../engine/rules.ts";
import type { Game } from "../game/game.ts";
import { textWidth } from "../text/width.ts";
import { DEFAULT_THEME } from "../ui/theme.ts";

const FINE = 0x70d070, LOW = 0xffb040, CRITICAL = 0xff6050;
const BAR_CELLS = 10;

/** Draws the rules' status on the bottom row: hunger or food at the right, the rest at the left. */
export function drawStatusLine(screen: Screen, game: Game, hint: string): void {
  const { text, muted, background } = DEFAULT_THEME, line = { wrap: false, height: 1 };
  screen.fill({ glyph: " ", fg: text, bg: background }, { x: 0, y: "bottom", width: screen.width });
  const own = game.rules.screen?.statusLine?.(game);
  if (own !== undefined) return void screen.print(1, "bottom", own, line);

  const statuses = game.status();
  const hunger = statuses.find(({ label }) => /^(hunger|food)$/i.test(label));
  const right = hunger ? ` ${wordsOf(hunger)} ` : "";
  const room = Math.max(0, screen.width - textWidth(right));
  const others = [...statuses.filter((status) => status !== hunger), {
    label: "Turn",
    value: game.turn,
  }];
  const widthOfOthers = () => textWidth(others.map(wordsOf).join("   ")) + 1;
  // Half an entry could be misread, so the last ones give way whole.
  while (others.length > 1 && widthOfOthers() > room) others.pop();
  const plainWidth = widthOfOthers();
  const bars = others.filter(hasBar).length * (BAR_CELLS + 1);
  const withBars = plainWidth + bars + textWidth(hint) + 3 <= room;

  const left = others.map((status) =>
    markup`${wordsOf(status)}` + (withBars && hasBar(status) ? barOf(status) : "")
  );
  screen.print(0, "bottom", ` ${left.join("   ")}`, { ...line, width: room });
  if (plainWidth + textWidth(hint) + 3 <= room) {
    // A fixed place, so that a change of hunger does not move it.
    const x = Math.max(plainWidth + (withBars ? bars : 0) + 3, screen.width - 17 - textWidth(hint));
    screen.print(Math.min(x, room - textWidth(hint)), "bottom", hint, {
      ...line,
      fg: muted,
      markup: false,
    });
  }
  if (hunger) {
    screen.print("right", "bottom", right, { ...line, fg: colourOf(hunger, true), markup: false });
  }
}

function wordsOf({ label, value, max, text }: Status): string {
  return text ?? `${label} ${value}${max === undefined ? "" : `/${max}`}`;
}

function hasBar({ max, text }: Status): boolean {
  return max !== undefined && max > 0 && text === undefined;
}

function barOf(status: Status): string {
  // Full only when nothing is missing, and empty only when nothing is left.
  const filled = Math.min(BAR_CELLS, Math.floor(status.value / status.max! * BAR_CELLS));
  const cells = Math.max(status.value > 0 ? 1 : 0, filled);
  const colour = colourOf(status, false);
  const tag = (rgb: number) => `[[f:${toHex(rgb)}]]`;
  return ` ${tag(colour)}${"■".repeat(cells)}${tag(blend(colour, 0, 0.5))}${
    "·".repeat(BAR_CELLS - cells)
  }[[/]]`;
}

/** A count without a maximum, such as food, is judged as if out of 200. */
function colourOf({ value, max }: Status, isHunger: boolean): number {
  const share = value / (max ?? 200);
  if (!isHunger) return share <= 0.25 ? CRITICAL : share <= 0.5 ? LOW : FINE;
  return share <= 0.05 ? CRITICAL : share <= 0.25 || (max && share >= 0.95) ? LOW : FINE;
}
