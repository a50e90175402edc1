import { sight } from "../components/sight.ts";
import type { Screen } from "../console/screen.ts";
import { InputError, unknownName } from "../errors.ts";
import type { Direction } from "../grid/directions.ts";
import { castLight } from "../grid/fov.ts";
import { type MapSource, mapToScreen } from "../maps/map_source.ts";
import { drawGame, type ViewOptions } from "../view/draw_game.ts";
import { Entity } from "./entity.ts";
import { EventBus, type GameEvents } from "./events.ts";
import { hashGame } from "./hash.ts";
import type { Level } from "./level.ts";
import { levelFromMap } from "./map_level.ts";
import { Player } from "./player.ts";
import { Rng } from "./rng.ts";
import type { Action, Legend, Rules } from "./rules.ts";
import { runActors } from "./scheduler.ts";
import { type Overrides, Templates } from "./templates.ts";

export interface GameSetup {
  readonly seed?: number;
  /** Without a map, the rules generate the levels. */
  readonly map?: MapSource;
  /** Adds to the rules' own legend. */
  readonly legend?: Legend;
  /** Overrides the player's template. */
  readonly player?: Overrides;
}

const KEPT_MESSAGES = 200;

/** One running game. Its seed and the player's actions decide all that happens in it. */
export class Game extends EventBus<GameEvents> {
  readonly seed: number;
  readonly rng: Rng;
  readonly templates: Templates;
  readonly player: Player;
  /** The levels built so far, by depth. */
  readonly levels = new Map<number, Level>();
  /** The newest messages, oldest first. */
  readonly messages: string[] = [];
  /** What the script's author should know, such as map glyphs that mean nothing. */
  readonly warnings: string[] = [];
  /** The level that the player is on. */
  level: Level;
  turn = 0;
  readonly #generated: boolean;
  readonly #visible = new Set<number>();
  #nextId = 1;

  constructor(readonly rules: Rules, { seed = 1, map, legend, player }: GameSetup = {}) {
    super();
    if (!Number.isSafeInteger(seed)) {
      throw new InputError(`Cannot use ${seed} as a seed: it must be a whole number`);
    }
    this.seed = seed;
    this.rng = new Rng(seed);
    this.templates = new Templates(rules.templates, rules.components);
    this.player = new Player(this.#nextId++, "player", "creature");
    this.templates.equip(this.player, player);
    this.#generated = map === undefined;
    const { level, start } = map === undefined
      ? rules.generate(this, 1, new Rng(seed, 1))
      : levelFromMap(this, mapToScreen(map), { ...rules.legend, ...legend });
    this.levels.set(1, level);
    this.level = level;
    level.place(this.player, start.x, start.y);
    for (const system of rules.systems) system(this);
    this.#look();
  }

  get over(): boolean {
    return !this.player.alive;
  }

  /** Returns whether the action took a turn. A refused one leaves a message instead. */
  act(action: Action): boolean {
    const { actions } = this.rules;
    if (!Object.hasOwn(actions, action.type)) {
      throw unknownName("action", action.type, Object.keys(actions));
    }
    if (this.over || !actions[action.type](this, action)) return false;
    if (!this.over) runActors(this);
    this.#look();
    this.emit("turn", { turn: ++this.turn });
    return true;
  }

  move(direction: Direction): boolean {
    return this.act({ type: "move", direction });
  }

  wait(turns = 1): void {
    if (!Number.isInteger(turns) || turns < 0) {
      throw new InputError(`Cannot wait ${turns} turns: give a whole number, 0 or more`);
    }
    for (let left = turns; left > 0 && !this.over; left--) this.act({ type: "wait" });
  }

  /** Takes the named item, or else the top one, from the player's cell. */
  pickUp(item?: string): boolean {
    return this.act({ type: "pickUp", item });
  }

  drop(item: string): boolean {
    return this.act({ type: "drop", item });
  }

  eat(item: string): boolean {
    return this.act({ type: "eat", item });
  }

  ascend(): boolean {
    return this.act({ type: "ascend" });
  }

  descend(): boolean {
    return this.act({ type: "descend" });
  }

  hash(): string {
    return hashGame(this);
  }

  /** Draws what the player sees and remembers. */
  screen(options?: ViewOptions): Screen {
    return drawGame(this, options);
  }

  /** Whether the player sees that cell of the current level now. */
  sees(x: number, y: number): boolean {
    return this.level.contains(x, y) && this.#visible.has(y * this.level.width + x);
  }

  say(text: string): void {
    if (this.messages.push(text) > KEPT_MESSAGES) this.messages.shift();
    this.emit("message", { text });
  }

  /** Makes an entity that is not yet anywhere. */
  create(template: string, overrides?: Overrides): Entity {
    const entity = new Entity(this.#nextId++, template, this.templates.get(template).kind);
    this.templates.equip(entity, overrides);
    return entity;
  }

  /** Moves a creature within the current level. */
  step(entity: Entity, x: number, y: number): void {
    const { x: fromX, y: fromY } = entity;
    this.level.place(entity, x, y);
    this.emit("move", { entity, fromX, fromY });
  }

  /** The level at a depth, built on first use. A game made from a map has only that map. */
  levelAt(depth: number): Level | undefined {
    if (this.#generated && !this.levels.has(depth)) {
      this.levels.set(depth, this.rules.generate(this, depth, new Rng(this.seed, depth)).level);
    }
    return this.levels.get(depth);
  }

  /** Takes the player to a cell of another level. */
  enter(level: Level, x: number, y: number): void {
    this.level.remove(this.player);
    this.level = level;
    level.place(this.player, x, y);
    this.emit("level", { depth: level.depth });
  }

  #look(): void {
    const { level, player } = this;
    this.#visible.clear();
    castLight(
      player.x,
      player.y,
      player.get(sight).radius,
      (x, y) => level.tileAt(x, y)?.transparent === true,
      (x, y) => {
        if (!level.contains(x, y)) return;
        this.#visible.add(y * level.width + x);
        level.explored[y * level.width + x] = 1;
      },
    );
  }
}
