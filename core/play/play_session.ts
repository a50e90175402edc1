import { checkIs, checkKeys } from "../../base/checks.ts";
import { Screen } from "../console/screen.ts";
import { checkGame } from "../engine/arguments.ts";
import type { CommandBinding } from "../engine/controls.ts";
import type { Entity } from "../engine/entity.ts";
import type { Action } from "../engine/rules.ts";
import type { Game } from "../game/game.ts";
import { type Input, isClick } from "../ui/input.ts";
import { keyName } from "../ui/key_names.ts";
import { describeCell } from "./cursor.ts";
import { askText, type Dialog } from "./dialogs.ts";
import { cellAt, drawGameView, type Size } from "./game_view.ts";
import { greetingOf } from "./help.ts";
import { type Control, controlsOf, type FileCommand, keyTable, type Meaning } from "./key_table.ts";
import { MessageFeed } from "./message_feed.ts";
import { lookMode, type Mode, questionMode, windowMode } from "./modes.ts";
import {
  actionsWith,
  capitalised,
  itemsHere,
  labelOf,
  nextQuestion,
  packOf,
  verbOf,
} from "./questions.ts";
import { explore, run, stairsFor, travelTo } from "./travel.ts";
import {
  endingWindow,
  helpWindow,
  inventoryWindow,
  itemWindow,
  messagesWindow,
  pickUpWindow,
} from "./windows.ts";

/** Where a session's game is saved. */
export interface SaveFile {
  /** What "save as" offers. */
  readonly path: string;
  /** Whether leaving now should save. */
  readonly wanted: boolean;
  /** Throws an error whose message the player can act on. */
  save(path?: string): void;
}

/** What the program around a play screen adds to it. */
export interface PlayOptions {
  /** With a file, the screen has keys to save and to quit. */
  readonly file?: SaveFile;
  /** Shown after the greeting. */
  readonly notes?: readonly string[];
  /** Gives the window at the game's end a "New game" button. */
  readonly onNewGame?: () => void;
  /** Hears of an error in the rules. The screen shows its message, and the game goes on. */
  readonly onError?: (error: unknown) => void;
}

/** Keys that close a window which has no use for them. */
const CLOSING_KEYS = ["q", "enter", " ", "?"];

const errorNote = (error: unknown) => `Error: ${error instanceof Error ? error.message : error}`;

/** The play screen: takes one person's keys and clicks, and draws what they see, on any display. */
export class PlaySession {
  /** Set once the player has asked to leave. */
  finished = false;
  readonly #messages: MessageFeed;
  readonly #options: PlayOptions;
  #size: Size;
  #mode: Mode | undefined;

  /** `size` is the display's, in cells. A "resize" input changes it. */
  constructor(readonly game: Game, size: Size, options: PlayOptions = {}) {
    checkGame(game);
    checkIs("a size", size, "width", "terminal.size, or { width, height },");
    const { width, height } = size;
    checkKeys("option", options, ["file", "notes", "onNewGame", "onError"]);
    this.#size = { width, height };
    this.#options = options;
    this.#messages = new MessageFeed(game);
    for (const note of [...greetingOf(game, this.#helpKey), ...options.notes ?? []]) {
      this.#messages.note(note);
    }
    if (game.over) this.#showEnding();
    else this.#askPending();
  }

  /** Whether a window or a question has the keys. Escape gives them back to the game. */
  get asking(): boolean {
    return this.#mode !== undefined;
  }

  /** The keys that work in this game, gathered by what they do: for buttons on a touch screen. */
  get controls(): Control[] {
    return controlsOf(this.#keys);
  }

  /** The screen's own answers to the last input, which are no messages of the game. */
  get notes(): readonly string[] {
    return this.#messages.notes;
  }

  /** The whole display, with any window on it. */
  render(): Screen {
    try {
      return this.#draw();
    } catch (error) {
      // The rules draw a part of it, and a bug there must not cost the player their game either.
      this.#options.onError?.(error);
      const screen = new Screen(this.#size.width, this.#size.height);
      screen.print(0, 0, errorNote(error), { markup: false });
      return screen;
    }
  }

  /** Takes a key, by the terminal's name or the browser's, a click, or the display's new size. */
  handle(input: Input): void {
    if (input.type === "resize") this.#size = { width: input.width, height: input.height };
    else if (input.type === "key") this.#guarded(() => this.#handleKey(keyName(input.key)));
    else {
      const cell = cellAt(this.game, this.#size, input);
      if (this.#mode) this.#guarded(() => this.#mode?.handle(input, this.#size, cell));
      else if (cell && isClick(input)) this.#act(() => this.note(describeCell(this.game, cell)));
    }
  }

  /** Does an action as a key would: it first asks the player for whatever the action lacks. */
  attempt(action: Action): void {
    this.#guarded(() => this.#act(() => this.#attempt(action)));
  }

  /** Shows a line among the messages, until the next key. The game does not hear of it. */
  note(text: string): void {
    this.#messages.note(text);
  }

  /** Stops following a game that goes on without this screen. */
  close(): void {
    this.#messages.close();
  }

  get #keys(): Map<string, Meaning> {
    return keyTable(this.game, this.#options.file !== undefined);
  }

  get #helpKey(): string | undefined {
    const isHelp = (meaning: Meaning) =>
      meaning.kind === "command" && meaning.binding.command === "help";
    return [...this.#keys].find(([, meaning]) => isHelp(meaning))?.[0];
  }

  #draw(): Screen {
    const { game } = this, mode = this.#mode, prompt = mode?.prompt?.(), helpKey = this.#helpKey;
    const { news, earlier } = this.#messages;
    const view = drawGameView(game, this.#size, {
      news: prompt ? [{ text: prompt }] : news,
      earlier: prompt ? [] : earlier,
      hint: game.over && this.#options.file ? "q quits" : helpKey ? `${helpKey} help` : "",
      cursor: mode?.cursor,
    });
    if (mode?.form) view.add(mode.form(this.#size));
    return view.render();
  }

  /** A bug in the rules must not cost the player their game. */
  #guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.#mode = undefined;
      this.note(errorNote(error));
      this.#options.onError?.(error);
    }
  }

  #handleKey(key: string): void {
    if (/^alt\+.$/.test(key) && !this.#keys.has(key)) {
      // A terminal sends the same for Escape with a key hard on its heels.
      for (const part of ["escape", key.slice(4)]) this.#handleKey(part);
    } else if (!this.#mode) this.#act(() => this.#press(key));
    else if (key === "escape") this.#mode = undefined;
    else if (this.#mode.handle({ type: "key", key }, this.#size)) return;
    else if (key === "q" && this.game.over && this.#options.file) this.finished = true;
    else if (CLOSING_KEYS.includes(key)) this.#mode = undefined;
  }

  /** Does what the player chose, and then shows what came of it. */
  #act(choice: () => void): void {
    const { game } = this, { over, turn, level, player: { x, y } } = game;
    this.#mode = undefined;
    this.#messages.markRead();
    choice();
    if (game.over && !over) return this.#showEnding();
    if (game.player.x !== x || game.player.y !== y || game.level !== level) this.#noteWhatIsHere();
    if (game.turn !== turn) this.#askPending();
  }

  #press(key: string): void {
    const { game } = this, meaning = this.#keys.get(key), helpKey = this.#helpKey;
    const isReading = meaning?.kind === "command" &&
      !["explore", "travel"].includes(meaning.binding.command);
    if (isReading) this.#obey(meaning.binding);
    else if (game.over && this.#options.file && ["q", "Q", "enter"].includes(key)) {
      this.finished = true;
    } else if (game.over) this.#showEnding();
    else if (meaning?.kind === "file") this.#useFile(meaning.help, this.#options.file!);
    else if (key === "escape" && !meaning || this.#askPending()) return;
    else if (meaning?.kind === "command") this.#obey(meaning.binding);
    else if (meaning?.kind === "run") run(game, meaning.action);
    else if (meaning) this.#pressAction(meaning.action);
    else this.note(`That key does nothing here.${helpKey ? ` Press ${helpKey} for help.` : ""}`);
  }

  #pressAction(action: Action): void {
    const { game } = this, stairs = stairsFor(game, action);
    if (stairs && travelTo(game, stairs)) return;
    const isOpen = action.type === "pickUp" && action.item === undefined &&
      !game.rules.asks?.pickUp;
    if (!isOpen || itemsHere(game).length < 2) return this.#attempt(action);
    // A refusal, such as a full pack, holds for the rest too.
    const takeAll = (items: Entity[]) =>
      items.every(({ name }) => game.act({ ...action, item: name }));
    this.#open(pickUpWindow(game, (items) => this.#act(() => takeAll(items))));
  }

  #attempt(action: Action): void {
    const { game } = this, question = game.over ? undefined : nextQuestion(game, action);
    if (!question) game.act(action);
    else if (question.options.length === 0) {
      this.note(`You have nothing to ${verbOf(action.type)}.`);
    } else {
      const answered = (value: unknown) => this.attempt({ ...action, [question.field]: value });
      this.#mode = questionMode(game, question, answered);
    }
  }

  /** Returns whether the rules are waiting for an answer, which is then asked for. */
  #askPending(): boolean {
    const { game } = this, action = this.#mode ? undefined : game.rules.screen?.pending?.(game);
    if (!action || !nextQuestion(game, action)?.options.length) return false;
    this.#attempt(action);
    return true;
  }

  #obey({ command, to }: CommandBinding): void {
    const { game } = this, { turn } = game;
    if (command === "help") this.#open(helpWindow(game, this.controls));
    else if (command === "messages") this.#open(messagesWindow(game));
    else if (command === "inventory") this.#showInventory();
    else if (command === "look") this.#mode = lookMode(game);
    else if (command === "travel") {
      if (!travelTo(game, to!)) this.note(`You know no way to the ${to}.`);
    } else if (explore(game)) this.note("You have seen all that you can reach here.");
    else if (game.turn === turn) this.note("Something is in the way.");
  }

  #open(make: Dialog): void {
    this.#mode = windowMode(make);
    // Made now, so that an error in it is this input's and not the next drawing's.
    this.#mode.form?.(this.#size);
  }

  #showInventory(): void {
    if (packOf(this.game).length === 0) return this.note("You are not carrying anything.");
    this.#open(inventoryWindow(this.game, (item) => {
      const uses = actionsWith(this.game, item)
        .map((action) => [capitalised(verbOf(action.type)), () => this.attempt(action)]);
      const buttons = { ...Object.fromEntries(uses), Back: () => this.#showInventory() };
      this.#open(itemWindow(this.game, item, buttons));
    }));
  }

  #noteWhatIsHere(): void {
    const { game } = this, items = itemsHere(game);
    const tile = game.level.tileAt(game.player.x, game.player.y)?.name;
    if (tile?.startsWith("stairs ")) this.note(`There are ${tile} here.`);
    if (items.length > 1) this.note(`You see ${items.length} things here.`);
    else if (items.length === 1) this.note(`You see ${labelOf(game, items[0])} here.`);
  }

  #showEnding(): void {
    const { file, onNewGame } = this.#options;
    this.#open(endingWindow(this.game, {
      ...file && { "Quit": () => this.finished = true },
      ...onNewGame && { "New game": onNewGame },
      "Look around": () => this.#mode = undefined,
    }));
  }

  #useFile(command: FileCommand, file: SaveFile): void {
    if (command === "save as") {
      this.#open(askText("Save as", file.path, (path) => this.#act(() => this.#save(file, path))));
    } else this.finished = command === "quit without saving" || !file.wanted || this.#save(file);
  }

  /** Returns whether it worked. A failure must not end the game that it would have kept. */
  #save(file: SaveFile, path?: string): boolean {
    try {
      file.save(path);
      this.note(`Saved to ${file.path}.`);
      return true;
    } catch (error) {
      this.note(`${(error as Error).message}\nS saves elsewhere; Q quits without saving.`);
      return false;
    }
  }
}
