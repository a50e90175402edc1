// What takes the player's input for a while in place of the game: a window, a cursor or a question.
import type { Game } from "../game/game.ts";
import type { Point } from "../grid/grid.ts";
import type { Form } from "../ui/form.ts";
import { type Input, isClick } from "../ui/input.ts";
import { Panel } from "../ui/panel.ts";
import { Cursor, describeCell, stepNamed } from "./cursor.ts";
import { chooseRow, type Dialog } from "./dialogs.ts";
import type { Size } from "./game_view.ts";
import { directionKeys, type OpenQuestion } from "./questions.ts";

/** A state of the play screen. Escape, which it never sees, leaves it. */
export interface Mode {
  /** The window that lies over the game. */
  form?(size: Size): Form;
  /** The line that stands in place of the newest messages. */
  prompt?(): string;
  /** The cursor on the level. */
  readonly cursor?: Cursor;
  /** `cell` is the cell of the level under the mouse. Returns whether it used the input. */
  handle(input: Input, size: Size, cell?: Point): boolean;
}

/** Shows a window, and makes it again when the display's size changes. */
export function windowMode(make: Dialog): Mode {
  let made: Size & { form: Form } | undefined;
  const form = ({ width, height }: Size) => {
    if (made?.width !== width || made.height !== height) {
      made = { width, height, form: make({ width, height }) };
    }
    return made.form;
  };
  return {
    form,
    handle(input, { width, height }) {
      const ground = new Panel({ width, height });
      ground.add(form({ width, height }));
      return ground.handle(input);
    },
  };
}

/** Moves a cursor, and says what is under it. */
export function lookMode(game: Game): Mode {
  const cursor = new Cursor(game);
  return {
    cursor,
    prompt: () => `${describeCell(game, cursor.at)} (Tab next · Esc closes)`,
    handle(input, _size, cell) {
      if (input.type === "key") cursor.press(input.key);
      else if (cell) cursor.moveTo(cell);
      return input.type !== "key" || input.key !== "enter";
    },
  };
}

type Answered = (value: unknown) => void;

function targetMode(game: Game, question: OpenQuestion, answered: Answered): Mode {
  const cells = question.options.map(({ value }) => value as Point);
  const cursor = new Cursor(game, cells, question.radius);
  const isChosen = (input: Input, cell: Point | undefined) => {
    if (input.type === "key") {
      cursor.press(input.key);
      return ["enter", " "].includes(input.key);
    }
    if (!cell || !isClick(input)) return false;
    const isSecondClick = cell.x === cursor.at.x && cell.y === cursor.at.y;
    cursor.moveTo(cell);
    // A finger cannot hover, so the first click shows the area.
    return isSecondClick || cursor.radius === 0;
  };
  return {
    cursor,
    prompt() {
      const there = cursor.allows(cursor.at) ? describeCell(game, cursor.at) : "Out of reach.";
      return `${question.title} ${there} (Tab next · Enter chooses · Esc cancels)`;
    },
    handle(input, _size, cell) {
      if (isChosen(input, cell) && cursor.allows(cursor.at)) answered(cursor.at);
      return true;
    },
  };
}

function directionMode(game: Game, { title, options }: OpenQuestion, answered: Answered): Mode {
  const { player } = game;
  const towards = (cell: Point) =>
    options.map(({ value }) => String(value)).find((direction) => {
      const { x, y } = stepNamed(direction);
      return x === Math.sign(cell.x - player.x) && y === Math.sign(cell.y - player.y);
    });
  return {
    prompt: () => `${title} (a key that moves · Esc cancels)`,
    handle(input, _size, cell) {
      const direction = input.type === "key"
        ? directionKeys(game).get(input.key)
        : cell && isClick(input) && towards(cell);
      if (direction) answered(direction);
      return true;
    },
  };
}

/** Puts a question to the player, in the way that suits its kind. */
export function questionMode(game: Game, question: OpenQuestion, answered: Answered): Mode {
  if (question.for === "target") return targetMode(game, question, answered);
  if (question.for === "direction") return directionMode(game, question, answered);
  return windowMode(chooseRow(question.title, question.options, ({ value }) => answered(value)));
}
