import { edible } from "../components/food.ts";
import { actionForKey } from "../components/input.ts";
import { inventory } from "../components/inventory.ts";
import { escapeMarkup } from "../console/markup.ts";
import type { Screen } from "../console/screen.ts";
import type { Entity } from "../engine/entity.ts";
import type { Game } from "../game/game.ts";
import type { Direction } from "../grid/directions.ts";
import type { Form } from "../ui/form.ts";
import { type Input, isCharacter } from "../ui/input.ts";
import type { Panel } from "../ui/panel.ts";
import { askText, chooseItem, chooseItems, type Dialog, showText } from "./dialogs.ts";
import { drawGameView, type Size } from "./game_view.ts";
import { aimOf, helpText } from "./help.ts";
import { counted, MessageFeed } from "./message_feed.ts";
import { explore, run } from "./travel.ts";

/** Where a session's game is saved. `save` throws an error whose message the player can act on. */
export interface SaveFile {
  readonly path: string;
  /** Whether leaving now should save. */
  readonly wanted: boolean;
  save(path?: string): void;
}

/** The rules name keys as a browser does. */
const BROWSER_NAMES = new Map([
  ["up", "ArrowUp"],
  ["down", "ArrowDown"],
  ["left", "ArrowLeft"],
  ["right", "ArrowRight"],
  ["pageup", "PageUp"],
  ["pagedown", "PageDown"],
  ["center", "."],
]);

const RUNS = new Map<string, Direction>([
  ["K", "north"],
  ["L", "east"],
  ["J", "south"],
  ["H", "west"],
  ["shift+up", "north"],
  ["shift+right", "east"],
  ["shift+down", "south"],
  ["shift+left", "west"],
]);

/** One person's game: takes their input, and draws what they see. It needs no terminal. */
export class PlaySession {
  /** Set once the player has asked to leave. */
  finished = false;
  readonly #messages: MessageFeed;
  #size: Size;
  #dialog: { make: Dialog; form: Form } | undefined;

  constructor(
    readonly game: Game,
    size: Size,
    private readonly file: SaveFile,
    notes: readonly string[] = [],
  ) {
    this.#size = size;
    this.#messages = new MessageFeed(game);
    const greeting = game.turn > 0
      ? `Welcome back, on turn ${game.turn}.`
      : aimOf(game)?.replace(/\. .*/, ".");
    for (const note of [greeting, "Press ? for help.", ...notes, ...game.warnings]) {
      if (note) this.#messages.note(note);
    }
    if (game.over) this.#showEnding();
  }

  render(): Screen {
    return this.#view().render();
  }

  handle(input: Input): void {
    if (input.type === "resize") {
      this.#size = input;
      if (this.#dialog) this.#open(this.#dialog.make);
    } else if (input.type === "key" && /^alt\+.$/.test(input.key)) {
      // A terminal sends the same for Escape with a key hard on its heels.
      for (const key of ["escape", input.key.slice(4)]) this.handle({ type: "key", key });
    } else if (this.#dialog) this.#handleInDialog(input);
    else if (input.type === "key") this.#act(() => this.#press(input.key));
  }

  #view(): Panel {
    const { news, earlier } = this.#messages;
    const view = drawGameView(this.game, this.#size, {
      news,
      earlier,
      hint: this.game.over ? "q quits" : "? help",
    });
    if (this.#dialog) view.add(this.#dialog.form);
    return view;
  }

  #handleInDialog(input: Input): void {
    if (this.#view().handle(input) || input.type !== "key") return;
    if (input.key === "q" && this.game.over) this.finished = true;
    else if (["escape", "q", "enter", " ", "?"].includes(input.key)) this.#dialog = undefined;
  }

  /** Does what the player chose, and then shows what came of it. */
  #act(choice: () => void): void {
    const { game } = this, { over, player: { x, y } } = game;
    this.#dialog = undefined;
    this.#messages.markRead();
    choice();
    if (game.over && !over) this.#showEnding();
    else if (game.player.x !== x || game.player.y !== y) this.#noteWhatIsHere();
  }

  #press(key: string): void {
    const { game } = this, direction = RUNS.get(key);
    const named = BROWSER_NAMES.get(key) ??
      (isCharacter(key) ? key : key[0].toUpperCase() + key.slice(1));
    const action = game.over ? undefined : actionForKey(game, named);
    if (action?.type === "pickUp" && this.#itemsHere().length > 1) this.#choosePickUp();
    else if (action) game.act(action);
    else if (key === "?" || key === "f1") this.#showHelp();
    else if (key === "m") this.#showMessages();
    else if (key === "Q" || (game.over && ["q", "enter"].includes(key))) this.finished = true;
    else if (key === "q") this.finished = !this.file.wanted || this.#save();
    else if (game.over) this.#showEnding();
    else if (key === "S") {
      this.#open(askText("Save as", this.file.path, (path) => this.#act(() => this.#save(path))));
    } else if (direction && this.#can("move")) run(game, direction);
    else if (key === "x" && this.#can("pickUp")) this.#explore();
    else if (key === "i" && game.player.has(inventory)) this.#showInventory();
    else if (key === "e" && this.#can("eat")) {
      this.#chooseFromPack("eat", (item) => item.has(edible));
    } else if (key === "d" && this.#can("drop")) this.#chooseFromPack("drop", () => true);
    else if (key !== "escape") this.#messages.note("That key does nothing here. Press ? for help.");
  }

  #can(action: string): boolean {
    return Object.hasOwn(this.game.rules.actions, action);
  }

  #open(make: Dialog): void {
    this.#dialog = { make, form: make(this.#size) };
  }

  #pack(): readonly Entity[] {
    return this.game.player.has(inventory) ? this.game.player.inventory : [];
  }

  #itemsHere(): readonly Entity[] {
    const { level, player } = this.game;
    return [...level.itemsAt(player.x, player.y)];
  }

  #use(type: string, items: readonly Entity[]): void {
    // A refusal, such as a full pack, holds for the rest too.
    this.#act(() => items.every((item) => this.game.act({ type, item: item.name })));
  }

  #chooseFromPack(verb: "eat" | "drop", fits: (item: Entity) => boolean): void {
    const items = this.#pack().filter(fits);
    if (items.length === 0) this.#messages.note(`You have nothing to ${verb}.`);
    else {this.#open(chooseItem(verb === "eat" ? "Eat what?" : "Drop what?", items, (item) =>
        this.#use(verb, [item])));}
  }

  #choosePickUp(): void {
    this.#open(
      chooseItems("Pick up what?", this.#itemsHere(), (items) => this.#use("pickUp", items)),
    );
  }

  #showInventory(): void {
    const items = this.#pack(), { slots } = this.game.player.get(inventory);
    if (items.length === 0) this.#messages.note("You are not carrying anything.");
    else {this.#open(chooseItem(`Inventory ${items.length}/${slots}`, items, (item) =>
        this.#showItem(item)));}
  }

  #showItem(item: Entity): void {
    const food = item.find(edible);
    const text = food
      ? `Nutrition ${food.nutrition}${food.bites > 1 ? ` a bite, ${food.bites} bites` : ""}.`
      : "It is not food.";
    this.#open(showText(item.describe("a", true), text, {
      ...food && this.#can("eat") && { Eat: () => this.#use("eat", [item]) },
      ...this.#can("drop") && { Drop: () => this.#use("drop", [item]) },
      Back: () => this.#showInventory(),
    }));
  }

  #noteWhatIsHere(): void {
    const { level, player } = this.game, items = this.#itemsHere();
    const tile = level.tileAt(player.x, player.y)?.name;
    if (tile?.startsWith("stairs ")) this.#messages.note(`There are ${tile} here.`);
    if (items.length === 0) return;
    this.#messages.note(
      `You see ${items.length > 1 ? `${items.length} things` : items[0].describe()} here.`,
    );
  }

  #explore(): void {
    const { turn } = this.game;
    if (explore(this.game)) this.#messages.note("You have seen all that you can reach here.");
    else if (this.game.turn === turn) this.#messages.note("Something is in the way.");
  }

  #showHelp(): void {
    const { game } = this;
    this.#open((size) =>
      showText(
        `${game.rules.name}, seed ${game.seed}`,
        helpText(game, Math.min(size.width, 80) - 4),
      )(size)
    );
  }

  #showMessages(): void {
    const log = showText(
      "Messages",
      escapeMarkup(counted(this.game.messages).join("\n") || "None yet."),
    );
    this.#open((size) => {
      const form = log(size);
      form.scrollTo(0, Infinity);
      return form;
    });
  }

  #showEnding(): void {
    const ending = showText("Game over", escapeMarkup(outcomeOf(this.game)), {
      "Quit": () => this.finished = true,
      "Look around": () => this.#dialog = undefined,
    });
    this.#open(ending);
  }

  /** Returns whether it worked. A failure must not end the game that it would have kept. */
  #save(path?: string): boolean {
    try {
      this.file.save(path);
      this.#messages.note(`Saved to ${this.file.path}.`);
      return true;
    } catch (error) {
      this.#messages.note(
        `${(error as Error).message}\nS saves elsewhere; Q quits without saving.`,
      );
      return false;
    }
  }
}

/** How a game ended, in a sentence. */
export function outcomeOf({ player, ending, turn, level }: Game): string {
  const when = `on level ${level.depth}, after ${turn} ${turn === 1 ? "turn" : "turns"}`;
  return player.alive
    ? `The game ended ${when}: ${ending}.`
    : `You died ${when}. Cause: ${player.causeOfDeath}.`;
}
