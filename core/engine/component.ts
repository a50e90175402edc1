import { checkKeys } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import type { Entity } from "./entity.ts";
import type { GameEvents } from "./events.ts";
import type { Game } from "./faces.ts";
import { checkData } from "./plain_data.ts";

/**
 * A kind of state that entities can hold, with its behaviour. The state is plain data and other
 * entities, so that a game can be hashed, saved and replayed.
 */
export interface Component<State extends object = object> {
  /** The key under which templates configure it. */
  readonly name: string;
  /** Every field, with the value that it has when a template leaves it out. */
  readonly defaults: State;
  /** Further names that `has` and queries answer to, such as "actor". */
  readonly groups?: readonly string[];
  /** Every entity has it, whatever its template says. */
  readonly always?: boolean;
  /** Says what is wrong with the values that a template gives, if anything. */
  check?(state: State): string | undefined;
  /** Completes the state after the template's values were applied. */
  setup?(state: State, given: Partial<State>, owner: Entity): void;
  /** Takes the owner's go, as often as its speed allows. */
  act?(owner: Entity, state: State, game: Game): void;
  /** The chance, from 0 to 1, that `act` is called for a go. A crowd that seldom acts costs little. */
  actChance?(state: State): number;
  /** Runs once a turn, after every actor: also for items, lying or carried. */
  endTurn?(owner: Entity, state: State, game: Game): void;
  /** `by` has walked into the owner. Returns whether that took its turn. */
  bumped?(owner: Entity, state: State, game: Game, by: Entity): boolean;
  /** `by` has stepped onto the cell where the owner lies. */
  entered?(owner: Entity, state: State, game: Game, by: Entity): void;
  /** The owner has died. */
  died?(owner: Entity, state: State, game: Game, death: GameEvents["death"]): void;
  /** The owner has killed `victim`. */
  killed?(owner: Entity, state: State, game: Game, victim: Entity): void;
  /** A blow of the owner's has landed on `target`, who lives. */
  struck?(owner: Entity, state: State, game: Game, target: Entity): void;
  /** The owner, an item, has been put into the pack of `by`. */
  taken?(owner: Entity, state: State, game: Game, by: Entity): void;
  /** The owner, an item, has left the pack of `from`. */
  released?(owner: Entity, state: State, game: Game, from: Entity): void;
  /** The owner's speed, where 100 is normal. It may depend on this state alone. */
  speed?(state: State): number;
  /** The items that the owner carries. Their `endTurn` hooks run with the owner's. */
  carried?(state: State): readonly Entity[];
  /** How far the owner sees, if it is the player. */
  sightRadius?(state: State): number;
  /** How many of `game.messages` stay, if the owner is the player. */
  keptMessages?(state: State): number;
}

const HOOKS = [
  "check",
  "setup",
  "act",
  "endTurn",
  "bumped",
  "entered",
  "died",
  "killed",
  "struck",
  "taken",
  "released",
];
const QUESTIONS = ["actChance", "speed", "carried", "sightRadius", "keptMessages"];

/**
 * Checks a component of your own. List it in the rules' `components` to use it in templates.
 *
 * @example
 * ```ts
 * import { createGame, creature, defineComponent, expect, extendRules } from "gridbench";
 *
 * const gong = defineComponent({
 *   name: "gong",
 *   defaults: { strokes: 0 },
 *   bumped(_owner, state, game) {
 *     game.say(`Stroke ${++state.strokes}.`);
 *     return true;
 *   },
 * });
 *
 * const rules = extendRules("cave", {
 *   name: "temple",
 *   components: [gong],
 *   templates: { "bronze gong": creature({ glyph: "O", gong: {} }) },
 *   legend: { O: "bronze gong" },
 * });
 *
 * const game = createGame({ rules, map: "@O" });
 * game.move("east");
 * game.move("east");
 * expect(game.nearest(gong)?.get(gong).strokes).toBe(2);
 * ```
 */
export function defineComponent<State extends object>(
  component: Component<State>,
): Component<State> {
  checkKeys("component key", component, [
    "name",
    "defaults",
    "groups",
    "always",
    ...HOOKS,
    ...QUESTIONS,
  ]);
  const { name, defaults } = component;
  if (typeof name !== "string" || ["", "name", "kind", "random", "extends"].includes(name)) {
    throw new InputError(`Cannot name a component ${quoted(name)}: choose another name`);
  }
  if (typeof defaults !== "object" || defaults === null || Array.isArray(defaults)) {
    throw new InputError(`Cannot define "${name}": give its fields as \`defaults\`, or {}`);
  }
  checkData(defaults, `the defaults of "${name}"`);
  return component;
}

const yielding = new WeakSet<Component>();

/**
 * Defines a built-in component that gives way to a user's component or field of the same name, so
 * that adding one breaks no rules that exist.
 */
export function defineKitComponent<State extends object>(
  component: Component<State>,
): Component<State> {
  yielding.add(defineComponent(component));
  return component;
}

/** Whether `defineKitComponent` made it. */
export function givesWay(component: Component | undefined): boolean {
  return component !== undefined && yielding.has(component);
}

/** For `check`: names the first of these fields that is not from 0 to 1. */
export function shareProblem(fields: Record<string, number>): string | undefined {
  const wrong = Object.keys(fields).find((name) => !(fields[name] >= 0 && fields[name] <= 1));
  return wrong && `${wrong} must be from 0 to 1, not ${fields[wrong]}`;
}

/** For `check`: names the first of these fields that is below `least`. */
export function atLeast(least: number, fields: Record<string, number>): string | undefined {
  const low = Object.keys(fields).find((name) => fields[name] < least);
  return low && `${low} must be ${least} or more, not ${fields[low]}`;
}
