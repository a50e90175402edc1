// Every key of the play screen, and what the help screen and a page's buttons say about it.
import { foodConsumer } from "../components/food.ts";
import { actionOf, keysOf } from "../components/input.ts";
import { inventory } from "../components/inventory.ts";
import { sight } from "../components/sight.ts";
import { type CommandBinding, isCommand, type KeyBinding } from "../engine/controls.ts";
import type { Action } from "../engine/rules.ts";
import type { Game } from "../game/game.ts";
import { isCharacter } from "../ui/input.ts";
import { verbOf } from "./questions.ts";

/** The keys that exist only where a game is kept in a file. */
export type FileCommand = "save as" | "save and quit" | "quit without saving";

/** What a key does on the play screen. */
export type Meaning =
  | { readonly kind: "action" | "run"; readonly action: Action; readonly help: string }
  | { readonly kind: "command"; readonly binding: CommandBinding; readonly help: string }
  | { readonly kind: "file"; readonly help: FileCommand };

/** The keys that do one thing, for a button or a line of help. */
export interface Control {
  /** The first is the one to show. */
  readonly keys: readonly string[];
  /** What they do, in a few words. */
  readonly help: string;
  /** Set for a plain move. */
  readonly direction?: string;
}

const COMMAND_HELP = {
  explore: "explore",
  travel: "travel",
  inventory: "inventory",
  look: "look around",
  messages: "earlier messages",
  help: "help",
};

const ACTION_HELP = new Map([["ascend", "stairs up"], ["descend", "stairs down"]]);

/** Ctrl-Q is there for games that want `q` for themselves. */
const FILE_KEYS: [string, FileCommand][] = [
  ["S", "save as"],
  ["q", "save and quit"],
  ["ctrl+q", "save and quit"],
  ["Q", "quit without saving"],
];

/** Whether there is anything to eat in these rules. */
export function hasFood({ player, templates }: Game): boolean {
  return player.has(foodConsumer) || templates.names.some((name) => templates.get(name).edible);
}

/** The screen's own keys, as far as these rules have a use for them. */
function screenKeys(game: Game): [string, KeyBinding][] {
  const { rules, player } = game;
  const can = (type: string) => Object.hasOwn(rules.actions, type);
  const keys: [string, KeyBinding, boolean][] = [
    ["x", { command: "explore" }, can("move") && player.has(sight)],
    ["i", { command: "inventory" }, player.has(inventory)],
    ["e", { type: "eat" }, can("eat") && hasFood(game)],
    ["d", { type: "drop" }, can("drop")],
    [";", { command: "look" }, true],
    ["m", { command: "messages" }, true],
    ["?", { command: "help" }, true],
    ["f1", { command: "help" }, true],
  ];
  return keys.filter(([, , offered]) => offered).map(([key, binding]) => [key, binding]);
}

function meaningOf(binding: KeyBinding): Meaning {
  if (isCommand(binding)) {
    const { command, to, help } = binding;
    const usual = COMMAND_HELP[command] + (to ? ` to the ${to}` : "");
    return { kind: "command", binding, help: help ?? usual };
  }
  const action = actionOf(binding), { type, ...details } = action;
  const words = Object.values(details).filter((detail) => typeof detail !== "object");
  return {
    kind: "action",
    action,
    help: binding.help ?? [ACTION_HELP.get(type) ?? verbOf(type), ...words].join(" "),
  };
}

const isMove = (meaning: Meaning) =>
  meaning.kind === "action" && meaning.action.type === "move" && !!meaning.action.direction;

/** The game's keys come first. The screen's own take the keys that are left. */
export function keyTable(game: Game, hasFile = false): Map<string, Meaning> {
  const bound = keysOf(game), table = new Map<string, Meaning>();
  const offer = (key: string, meaning: Meaning) => {
    // A key that the rules free is free for good; the player's `input` frees it for the screen.
    if (!table.has(key) && game.rules.keys?.[key] !== null) table.set(key, meaning);
  };
  for (const [key, binding] of bound) if (binding) table.set(key, meaningOf(binding));
  const moves = [...table].filter(([, meaning]) => isMove(meaning));
  for (const [key, binding] of screenKeys(game)) offer(key, meaningOf(binding));
  for (const [key, help] of hasFile ? FILE_KEYS : []) offer(key, { kind: "file", help });
  for (const [key, meaning] of moves) {
    const shifted = isCharacter(key) ? key.toUpperCase() : `shift+${key}`;
    if (meaning.kind === "action") offer(shifted, { ...meaning, kind: "run", help: "run" });
  }
  const wait = table.get(".");
  if (wait) offer("center", wait);
  return table;
}

/** A table's keys, gathered by what they do. */
export function controlsOf(table: ReadonlyMap<string, Meaning>): Control[] {
  const controls = new Map<string, Control>();
  for (const [key, meaning] of table) {
    const { help } = meaning, id = JSON.stringify(meaning.kind === "run" ? help : meaning);
    const direction = meaning.kind === "action" && isMove(meaning) && meaning.action.direction;
    const keys = [...controls.get(id)?.keys ?? [], key];
    controls.set(id, { keys, help, ...direction && { direction } });
  }
  return [...controls.values()];
}
