// What an action still needs from the player, and every answer that they could give.
import { within } from "../../base/errors.ts";
import { keysOf } from "../components/input.ts";
import { inventory } from "../components/inventory.ts";
import { checkQuestions } from "../engine/check_controls.ts";
import { isCommand, type ItemQuestion, type Question } from "../engine/controls.ts";
import type { Entity } from "../engine/entity.ts";
import type { Action } from "../engine/rules.ts";
import type { Game } from "../game/game.ts";
import type { Point } from "../grid/grid.ts";

/** For rules that have these actions, and say nothing else about them. */
const USUAL_QUESTIONS = new Map<string, readonly Question[]>([
  ["eat", [{ for: "item", with: "edible" }]],
  ["drop", [{ for: "item" }]],
]);

/** One possible answer. */
export interface Answer {
  /** What the action's field gets. */
  readonly value: unknown;
  /** Its row in a list. Directions and cells have none. */
  readonly label?: string;
  /** The item that it names. */
  readonly item?: Entity;
}

/** A question as it stands in one game, now. */
export interface OpenQuestion {
  /** What kind of answer it takes. */
  readonly for: Question["for"];
  /** The field of the action that gets the answer. */
  readonly field: string;
  /** What the player is asked. */
  readonly title: string;
  /** The cells around a target that are marked. */
  readonly radius: number;
  /** Empty where the action cannot be done, such as eating with no food. */
  readonly options: readonly Answer[];
}

/** An action's type in words: "pickUp" gives "pick up". */
export function verbOf(type: string): string {
  return type.replace(/(?<=\p{Ll})\p{Lu}|[_-]./gu, (start) => ` ${start.at(-1)!.toLowerCase()}`);
}

/** With its first letter as a capital. */
export function capitalised(text: string): string {
  return text.replace(/^./u, (first) => first.toUpperCase());
}

/** How a thing is listed: as the rules say, or else "an apple". */
export function labelOf(game: Game, item: Entity): string {
  return game.rules.screen?.label?.(item, game) ?? item.describe();
}

/** What the player carries. */
export function packOf({ player }: Game): readonly Entity[] {
  return player.has(inventory) ? player.inventory : [];
}

/** What lies under the player. */
export function itemsHere({ level, player }: Game): readonly Entity[] {
  return [...level.itemsAt(player.x, player.y)];
}

function questionsOf(game: Game, action: Action): readonly Question[] {
  const { asks = {} } = game.rules, { type } = action;
  const given = Object.hasOwn(asks, type) ? asks[type] : USUAL_QUESTIONS.get(type) ?? [];
  if (typeof given !== "function") return given;
  const questions = given(game, action);
  within(`asks.${type}`, () => checkQuestions(questions, game.player.world.components));
  return questions;
}

const fieldOf = (question: Question) => question.field ?? question.for;

function itemsFor(game: Game, question: ItemQuestion): Entity[] {
  const items = question.from === "floor" ? itemsHere(game) : packOf(game);
  return items.filter((item) => question.with === undefined || item.has(question.with));
}

/** A distance that is written "component.field" is the item's, or 0. */
function distanceOf(distance: number | string, item: Entity | undefined): number {
  if (typeof distance === "number") return distance;
  const [component, field] = distance.split(".");
  return Number(item?.find(component)?.[field]) || 0;
}

/** The cells in sight that are at most `range` away. */
function cellsInRange(game: Game, range: number): Point[] {
  const { level, player } = game, reach = Math.floor(range), cells: Point[] = [];
  const [left, top] = [Math.max(0, player.x - reach), Math.max(0, player.y - reach)];
  for (let y = top; y < level.height && y <= player.y + reach; y++) {
    for (let x = left; x < level.width && x <= player.x + reach; x++) {
      if (game.sees(x, y) && Math.hypot(x - player.x, y - player.y) <= range) cells.push({ x, y });
    }
  }
  return cells;
}

/** The direction that each key stands for. The arrows have one even where they move nobody. */
export function directionKeys(game: Game): Map<string, string> {
  const keys = new Map([["up", "north"], ["right", "east"], ["down", "south"], ["left", "west"]]);
  for (const [key, binding] of keysOf(game)) {
    if (binding && !isCommand(binding) && binding.direction) keys.set(key, binding.direction);
  }
  return keys;
}

function answersTo(game: Game, question: Question, item: Entity | undefined): Answer[] {
  switch (question.for) {
    case "item":
      return itemsFor(game, question)
        .map((item) => ({ value: item.name, label: labelOf(game, item), item }));
    case "direction":
      return [...new Set(directionKeys(game).values())].map((value) => ({ value }));
    case "target":
      return cellsInRange(game, distanceOf(question.range ?? Infinity, item))
        .map((value) => ({ value }));
    case "choice":
      return question.choices
        .map((choice) => typeof choice === "string" ? { value: choice, label: choice } : choice);
  }
}

const ENDINGS = {
  item: " what?",
  direction: " in which direction?",
  target: " where?",
  choice: "",
};

/** The first of an action's questions that it holds no answer to, or nothing if it is complete. */
export function nextQuestion(game: Game, action: Action): OpenQuestion | undefined {
  let item = packOf(game).find(({ name }) => name === action.item);
  for (const question of questionsOf(game, action)) {
    const field = fieldOf(question), answer = action[field];
    if (answer !== undefined) {
      if (question.for !== "item") continue;
      item = itemsFor(game, question).find(({ name }) => name === answer);
      continue;
    }
    const { range, radius = 0 } = question.for === "target" ? question : { range: undefined };
    if (typeof range === "string" && distanceOf(range, item) === 0) continue;
    return {
      for: question.for,
      field,
      title: question.title ?? capitalised(verbOf(action.type)) + ENDINGS[question.for],
      radius: distanceOf(radius, item),
      options: answersTo(game, question, item),
    };
  }
}

/** What can be done with a carried item: each action whose first question it answers. */
export function actionsWith(game: Game, item: Entity): Action[] {
  const actions = Object.keys(game.rules.actions).flatMap((type) => {
    const first = questionsOf(game, { type }).at(0);
    const fits = first?.for === "item" && itemsFor(game, first).includes(item);
    return fits ? [{ type, [fieldOf(first)]: item.name }] : [];
  });
  // Enter presses the first button, which should be the item's use.
  return actions.sort((a, b) => +(a.type === "drop") - +(b.type === "drop"));
}
