import { checkText, checkWhole, numberFrom } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import type { Rng } from "../generators/rng.ts";
import { checkEntity } from "./arguments.ts";
import type { Overrides } from "./blueprint.ts";
import type { Entity, Kind } from "./entity.ts";
import type { EventType, GameEvents, Message } from "./events.ts";
import type { Game, Player } from "./faces.ts";
import { History } from "./history/history.ts";
import { rewind } from "./history/rewind.ts";
import type { Level } from "./level.ts";
import { checkLegend, type Rulebook, settingsWith } from "./rulebook.ts";
import type { Action, Legend, Rules, Settings, Status } from "./rules.ts";
import { type Recording, recordingOf } from "./saves/recording.ts";
import { saveText } from "./saves/save.ts";
import { restoreSnapshot, takeSnapshot } from "./saves/snapshot.ts";
import type { KeptSetup } from "./setup.ts";
import { hashWorld } from "./state_hash.ts";
import type { Templates } from "./templates.ts";
import { Turns } from "./turns.ts";
import { World } from "./world.ts";

/** What every game has, whatever its components. Scripts hold a `Game`, which extends it. */
export abstract class EngineGame {
  /** The number that all its chance comes from. A seed given as text has become a number. */
  readonly seed: number;
  /**
   * The game's own chance. Saves and rewinds keep its place, so rules should draw from no other.
   */
  readonly rng: Rng;
  /** The rules' settings, with those of the set-up over them. */
  readonly settings: Settings;
  /** What a map's glyphs mean: the rules' legend, with that of the set-up over it. */
  readonly legend: Legend;
  /** What this game makes its creatures and items from. */
  readonly templates: Templates;
  /** What the script's author should know, such as map glyphs that mean nothing. */
  readonly warnings: string[] = [];
  readonly #world: World;
  readonly #turns: Turns;

  /** @internal */
  constructor(
    readonly rules: Rules,
    setup: KeptSetup,
    rulebook: Rulebook,
    PlayerClass: typeof Entity,
  ) {
    const world = this.#world = new World(this as EngineGame as Game, setup, rulebook);
    this.#turns = new Turns(world, new History(world));
    this.seed = setup.seed;
    this.rng = world.rng;
    this.templates = world.templates;
    this.settings = settingsWith(rules.settings, setup.settings);
    this.legend = setup.legend ? { ...rules.legend, ...setup.legend } : rules.legend;
    if (setup.legend) {
      const templates = [...this.templates.names, ...Object.keys(setup.templates ?? {})];
      checkLegend(setup.legend, rules.tiles, templates);
    }
    this.#turns.begin(PlayerClass);
  }

  /** The entity that `act` and the other actions move. */
  get player(): Player {
    return this.#world.player;
  }

  /** The level that the player is on. */
  get level(): Level {
    return this.#world.player.level!;
  }

  /** The levels built so far, by depth. */
  get levels(): ReadonlyMap<number, Level> {
    return this.#world.levels;
  }

  /** How many of the player's actions have taken a turn. It starts at 0. */
  get turn(): number {
    return this.#world.turn;
  }

  /** True once the player has died, or `end` was called. */
  get over(): boolean {
    return this.#world.over;
  }

  /** What `end` was given; undefined while the game goes on, and after a death. */
  get ending(): string | undefined {
    return this.#world.ending;
  }

  /** The player's last action, if it took no turn. */
  get refused(): Action | undefined {
    const { actions, log, steps } = this.#turns.history;
    return steps > 0 && !log.tookTurn(steps) ? actions.list[log.actionAt(steps)] : undefined;
  }

  /** The newest messages, oldest first. */
  get messages(): readonly string[] {
    return this.#world.messages.map(({ text }) => text);
  }

  /** As `messages`, each with its colour. */
  get messageLog(): readonly Message[] {
    return this.#world.messages.map((message) => ({ ...message }));
  }

  /** Hears each event of that name, such as "move". Returns the function that unsubscribes. */
  on<Name extends keyof GameEvents>(
    name: Name,
    hear: (event: GameEvents[Name]) => void,
  ): () => void;
  /** Hears an event that `defineEvent` made. Returns the function that unsubscribes. */
  on<Payload>(type: EventType<Payload>, hear: (event: Payload) => void): () => void;
  on(type: string | EventType<unknown>, hear: (event: never) => void): () => void {
    return this.#turns.on(type, hear as (event: unknown) => void);
  }

  /** Sends a built-in event to the rules' systems, and then to the listeners. */
  emit<Name extends keyof GameEvents>(name: Name, event: GameEvents[Name]): void;
  /** Sends an event that `defineEvent` made. */
  emit<Payload>(type: EventType<Payload>, event: NoInfer<Payload>): void;
  emit(type: string | EventType<unknown>, event: unknown): void {
    const name = typeof type === "string" ? type : type?.name;
    checkText("an event's name", name ?? type);
    this.#turns.emit(name, event);
  }

  /** Returns whether the action took a turn. A refused one leaves a message instead. */
  act(action: Action): boolean {
    return this.#turns.act(action);
  }

  /** Whether the player sees that cell of the current level now. */
  sees(x: number, y: number): boolean {
    return this.#turns.vision.sees(this.#world.player, x, y);
  }

  /** What the rules show in a status line. */
  status(): Status[] {
    return this.rules.status?.(this.#world.game) ?? [];
  }

  /** Tells the player something, in a CSS colour if one is given. */
  say(text: string, colour?: string): void {
    text = String(text);
    // `forEach` passes an index here.
    const message = typeof colour === "string" ? { text, colour } : { text };
    this.#world.addMessage(message);
    this.emit("message", message);
  }

  /**
   * Makes a creature miss its next goes. For the player, everyone else gets that many further
   * rounds as the next turn ends, and `turn` still rises by one.
   */
  delay(creature: Entity, goes: number): void {
    checkEntity(creature);
    checkWhole("a number of goes to miss", goes, 0, 1000);
    this.#world.journal.entityChanges(creature);
    creature.energy -= creature === this.player ? goes : goes * Math.max(1, this.player.speed);
  }

  /** Ends the game with the player alive: `game.end("victory")`. */
  end(reason: string): void {
    this.#world.end(String(reason));
  }

  /** Makes an entity that is not yet anywhere. */
  create(template: string, overrides?: Overrides): Entity {
    return this.#world.create(template, overrides);
  }

  /** As `create`, from one of the templates that allow it. */
  createRandom(kind: Kind, overrides?: Overrides): Entity {
    return this.create(this.templates.randomName(kind), overrides);
  }

  /** Moves a creature within its level, and lets what lies there take effect. */
  step(entity: Entity, x: number, y: number): void {
    checkEntity(entity);
    const { x: fromX, y: fromY, level = this.level } = entity;
    level.place(entity, x, y);
    this.emit("move", { entity, fromX, fromY });
    const items = level.itemsAt(x, y);
    if (items.length === 0) return;
    for (const item of items) {
      for (const slot of item.slots) {
        if (item.level && entity.alive) {
          slot.component.entered?.(item, slot.view, this.#world.game, entity);
        }
      }
    }
  }

  /** The level at a depth, built on first use. */
  levelAt(depth: number): Level | undefined {
    return this.#world.levelAt(numberFrom("a depth", depth));
  }

  /** Takes the player to a cell of another level, by default its start. */
  enter(level: Level, x = level?.start?.x, y = level?.start?.y): void {
    const left = this.level;
    if (!level || this.levels.get(level.depth) !== level) {
      throw new InputError("Cannot enter a level of no game, or of another: use game.levelAt");
    }
    level.place(this.player, x, y);
    if (this.rules.endless && left !== level) this.#world.forget(left);
    this.emit("level", { depth: level.depth });
  }

  /** Sixteen hex digits, equal for games in the same state. */
  hash(): string {
    return hashWorld(this.#world);
  }

  /** The whole game as JSON text, for `loadGame`. */
  save(): string {
    return saveText(this.#world, this.#turns.settle("save"));
  }

  /** All that has happened, for `verifyRecording` and `playRecording`. */
  recording(): Recording {
    return recordingOf(this.#world, this.#turns.settle("take a recording"));
  }

  /** An independent game in the same state, with the same past and without the listeners. */
  clone(): Game {
    const history = this.#turns.settle("clone"), twin = this.restart();
    restoreSnapshot(twin.#world, takeSnapshot(this.#world));
    twin.#turns.history.copyFrom(history);
    return twin;
  }

  /** Undoes the last turns. Listeners stay, and so do the objects of the entities that remain. */
  rewind(turns = 1): void {
    checkWhole("a number of turns to rewind", turns, 0, this.turn);
    rewind(this.#world, this.#turns.settle("rewind"), turns);
    this.emit("rewind", { turn: this.turn });
  }

  /** @internal A new game with the same rules, set-up and components. */
  restart(): Game {
    const game = this.fresh(this.#world.setup);
    game.#world.components = this.#world.components;
    return game;
  }

  /** @internal A new game of this class, with the same rules. */
  protected abstract fresh(setup: KeptSetup): Game;

  /** @internal */
  get turns(): Turns {
    return this.#turns;
  }
}
