// The play screen's own windows: what each one says.
import { edible } from "../components/food.ts";
import { inventory } from "../components/inventory.ts";
import { escapeMarkup } from "../console/markup.ts";
import type { Entity } from "../engine/entity.ts";
import type { Game } from "../game/game.ts";
import { chooseRow, chooseRows, type Dialog, showText } from "./dialogs.ts";
import { helpText } from "./help.ts";
import { type Control, hasFood } from "./key_table.ts";
import { logOf, markupOf } from "./message_feed.ts";
import { capitalised, itemsHere, labelOf, packOf } from "./questions.ts";

/** By their labels. */
export type Buttons = Record<string, () => void>;

function rowsOf(game: Game, items: readonly Entity[]): { label: string; item: Entity }[] {
  return items.map((item) => ({ label: labelOf(game, item), item }));
}

/** What the player carries, to choose from. */
export function inventoryWindow(game: Game, chosen: (item: Entity) => void): Dialog {
  const items = packOf(game), { slots } = game.player.get(inventory);
  const title = `Inventory ${items.length}/${slots}`;
  return chooseRow(title, rowsOf(game, items), ({ item }) => chosen(item));
}

/** What lies under the player, to mark. */
export function pickUpWindow(game: Game, chosen: (items: Entity[]) => void): Dialog {
  const rows = rowsOf(game, itemsHere(game));
  return chooseRows("Pick up what?", rows, (marked) => chosen(marked.map(({ item }) => item)));
}

function usualDescription(game: Game, item: Entity): string {
  const food = item.find(edible);
  if (!food) return hasFood(game) ? "It is not food." : "You carry it.";
  return `Nutrition ${food.nutrition}${food.bites > 1 ? ` a bite, ${food.bites} bites` : ""}.`;
}

/** One item, and what can be done with it. */
export function itemWindow(game: Game, item: Entity, buttons: Buttons): Dialog {
  const text = game.rules.screen?.describe?.(item, game) ?? usualDescription(game, item);
  return showText(capitalised(labelOf(game, item)), escapeMarkup(text), buttons);
}

/** The aim, the keys and the glyphs. */
export function helpWindow(game: Game, controls: readonly Control[]): Dialog {
  return (size) => {
    const text = helpText(game, controls, Math.min(size.width, 80) - 4);
    return showText(`${game.rules.name}, seed ${game.seed}`, text)(size);
  };
}

/** The messages that the game has kept, scrolled to the newest. */
export function messagesWindow(game: Game): Dialog {
  const log = showText("Messages", logOf(game).map(markupOf).join("\n") || "None yet.");
  return (size) => {
    const form = log(size);
    form.scrollTo(0, Infinity);
    return form;
  };
}

/** How a game ended, in a sentence. */
export function outcomeOf({ player, ending, turn, level }: Game): string {
  const when = `on level ${level.depth}, after ${turn} ${turn === 1 ? "turn" : "turns"}`;
  return player.alive
    ? `The game ended ${when}: ${ending}.`
    : `You died ${when}. Cause: ${player.causeOfDeath}.`;
}

/** The outcome, and what can be done next. */
export function endingWindow(game: Game, buttons: Buttons): Dialog {
  return showText("Game over", escapeMarkup(outcomeOf(game)), buttons);
}
