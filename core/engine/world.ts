import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import { Rng } from "../generators/rng.ts";
import { indexOf } from "../grid/grid.ts";
import { colourProblem } from "./appearance.ts";
import { type Blueprint, blueprintOf, type Components, type Overrides } from "./blueprint.ts";
import type { Component } from "./component.ts";
import { Entity } from "./entity.ts";
import type { Message } from "./events.ts";
import type { Game, Player } from "./faces.ts";
import { Journal } from "./history/journal.ts";
import type { Level } from "./level.ts";
import { levelFromMap } from "./map_level.ts";
import { copyData } from "./plain_data.ts";
import { componentsWith, type Rulebook } from "./rulebook.ts";
import type { BuiltLevel } from "./rules.ts";
import type { KeptSetup } from "./setup.ts";
import { Slot } from "./slot.ts";
import { Templates } from "./templates.ts";

/** How many messages stay, unless a component of the player says otherwise. */
export const KEPT_MESSAGES = 200;
const DEEPEST_NESTING = 32;
/** That a level may start with. Each takes over a kilobyte, where its glyph in a map takes a byte. */
export const MOST_THINGS = 100_000;

/** All the state of one game. `Game` is its public face; saves and recordings work on it. */
export class World {
  readonly rng: Rng;
  readonly journal: Journal;
  readonly templates: Templates;
  readonly levels = new Map<number, Level>();
  readonly messages: Message[] = [];
  /** By id. Each checkpoint drops those that nothing refers to any more. */
  entities = new Map<number, Entity>();
  /** The rules' components, and any other that a script has attached. */
  components: Components;
  player!: Player;
  turn = 0;
  nextId = 1;
  /** Why the game ended with the player alive. */
  ending: string | undefined;
  /** `nextId` after each restore: earlier entities with that id or a higher one were undone. */
  readonly restores: number[] = [];
  #nesting = 0;
  /** While a level is built: the last id that it may use. */
  #lastId = Infinity;

  constructor(readonly game: Game, readonly setup: KeptSetup, readonly rulebook: Rulebook) {
    const { components, blueprints } = rulebook;
    this.rng = new Rng(setup.seed);
    this.journal = new Journal(this);
    this.components = components;
    this.templates = new Templates(this, blueprints);
  }

  get over(): boolean {
    return this.ending !== undefined || !this.player.alive;
  }

  end(reason: string): void {
    if (this.over) return;
    this.ending = reason;
    this.journal.ended(reason);
  }

  learn(component: Component): void {
    if (component && this.components.get(component.name) === component) return;
    this.components = componentsWith([component], this.components.values());
  }

  /** Refuses an entity that is no part of this game. */
  admit(entity: Entity): void {
    if (entity.world === this && !this.#isUndone(entity)) return;
    const why = entity.world === this ? "a rewind went back to before it" : "it is another game's";
    throw new InputError(`Cannot use ${entity.describe("the")}: ${why}`);
  }

  #isUndone(entity: Entity): boolean {
    const known = this.entities.get(entity.id);
    if (known) return known !== entity;
    return this.restores.slice(entity.era).some((nextId) => entity.id >= nextId);
  }

  create(name: string, overrides?: Overrides, Class = Entity): Entity {
    if (this.nextId > this.#lastId) {
      const most = MOST_THINGS.toLocaleString("en");
      throw new InputError(
        `Cannot build the level: it is over the limit of ${most} creatures and items`,
      );
    }
    let blueprint = this.templates.blueprint(name);
    if (overrides !== undefined) {
      const layers = [blueprint.template, overrides];
      blueprint = blueprintOf(layers, this.components, (entity) => this.admit(entity));
    }
    const entity = new Class(this, this.nextId++, name, blueprint.template.kind);
    entity.setIdentity(blueprint.template.name as string | undefined ?? name, undefined);
    this.entities.set(entity.id, entity);
    this.journal.entityChanges(entity);
    this.#equip(entity, blueprint);
    return entity;
  }

  #equip(entity: Entity, { parts }: Blueprint): void {
    const slots = parts.map(({ component, state }) => new Slot(entity, component, copyData(state)));
    entity.setSlots(slots);
    if (this.#nesting >= DEEPEST_NESTING) {
      throw new InputError(`Cannot create ${entity.describe()}: its template holds itself`);
    }
    this.#nesting++;
    try {
      for (let at = 0; at < parts.length; at++) {
        parts[at].component.setup?.(slots[at].state, parts[at].given, entity);
      }
    } finally {
      this.#nesting--;
    }
  }

  addMessage(message: Message): void {
    const { messages } = this, { text, colour } = message;
    const problem = colour !== undefined && colourProblem("its colour", colour);
    if (problem) throw new InputError(`Cannot say ${quoted(text)}: ${problem}`);
    messages.push(colour === undefined ? { text } : { text, colour });
    const kept = Math.max(0, this.player?.ask("keptMessages") ?? KEPT_MESSAGES);
    while (messages.length > kept) messages.shift();
    this.journal.edit(colour === undefined ? ["say", text] : ["say", text, colour]);
  }

  /** Creates the player on the first level. */
  begin(PlayerClass: typeof Entity): void {
    const { game, setup } = this;
    for (const name in setup.templates) this.templates.define(name, setup.templates[name]);
    this.player = this.create("player", setup.player, PlayerClass) as Player;
    const level = this.levelAt(1);
    if (!level) throw new InputError(`Cannot start: the ${game.rules.name} rules gave no level 1`);
    level.place(this.player, level.start.x, level.start.y);
  }

  levelAt(depth: number): Level | undefined {
    if (this.levels.has(depth) || !Number.isInteger(depth) || depth < 1) {
      return this.levels.get(depth);
    }
    if (depth > 1 && this.setup.map !== undefined && !this.game.rules.endless) return undefined;
    this.journal.builds(depth, () => {
      const built = this.#build(depth);
      if (built) this.#adopt(built, depth);
    });
    return this.levels.get(depth);
  }

  /** The game's chance is the level's own meanwhile, so that no generator can mix the two up. */
  #build(depth: number): BuiltLevel | undefined {
    const { game, rng, setup: { map, seed } } = this;
    const resumed = rng.state, lastId = this.#lastId;
    rng.state = new Rng(seed, depth).state;
    this.#lastId = this.nextId + MOST_THINGS - 1;
    try {
      if (depth === 1 && map !== undefined) return levelFromMap(game, 1, map);
      return game.rules.generate(game, depth, rng, game.settings);
    } finally {
      rng.state = resumed;
      this.#lastId = lastId;
    }
  }

  #adopt({ level, start }: BuiltLevel, depth: number): void {
    if (level?.depth !== depth || level.tileSet !== this.game.rules.tiles || level.journal) {
      throw new InputError(
        `Cannot use what the generator gave as level ${depth}\n` +
          "Return { level, start }, with a new Level(depth, width, height, game.rules.tiles).",
      );
    }
    indexOf(level, start);
    level.start = { x: start.x, y: start.y };
    level.journal = this.journal;
    this.levels.set(depth, level);
    this.journal.levelAdded(level);
  }

  forget(level: Level): void {
    this.journal.edit(["forget", level.depth]);
    level.releaseAll();
    level.journal = undefined;
    this.levels.delete(level.depth);
  }
}
