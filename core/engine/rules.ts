import type { Rng } from "../generators/rng.ts";
import type { Compass } from "../grid/directions.ts";
import type { Point } from "../grid/grid.ts";
import type { Template } from "./blueprint.ts";
import type { Component } from "./component.ts";
import type { KeyBinding, Questions, ScreenRules } from "./controls.ts";
import type { Entity } from "./entity.ts";
import type { Game } from "./faces.ts";
import type { Level } from "./level.ts";
import type { Tile } from "./tile.ts";

/** One thing that the player does, as JSON, so that it can be recorded and sent. */
export interface Action {
  /** A key of the rules' `actions`. */
  readonly type: string;
  /** Diagonal only under the setting `ways: 8`. */
  readonly direction?: Compass;
  /** An item's name. */
  readonly item?: string;
  /** For actions of your own. Name an entity by its `id`. */
  readonly [detail: string]: unknown;
}

/** A map glyph's meaning: the name of a tile, or of a template that stands on floor. */
export type Legend = Readonly<Record<string, string>>;

/** The numbers of a rule set that belong to no template, such as the size of its levels. */
export type Settings = Readonly<Record<string, unknown>>;

/** One entry of a status line. */
export interface Status {
  /** Its name on the screen and in a replay's mismatch. */
  readonly label: string;
  /** Recordings keep it for every turn. */
  readonly value: number;
  /** With it, the value is shown as a bar. */
  readonly max?: number;
  /** Shown in place of the value, such as "Hungry". */
  readonly text?: string;
}

/** Chooses the player's next action. */
export type Bot = (game: Game) => Action;

/** A level, and where the player may start on it. */
export interface BuiltLevel {
  /** A new one, made with the depth that was asked for. */
  readonly level: Level;
  /** Where the player arrives when no stairs say otherwise. */
  readonly start: Point;
}

/**
 * Everything that makes one game differ from another; the engine knows no rule of its own. Rules
 * keep their state in components and take their chance from `game.rng`.
 */
export interface Rules {
  /** Saves and recordings know the rules by it. */
  readonly name: string;
  /** Must hold "wall" and "floor". A new level is filled with the first. */
  readonly tiles: readonly Tile[];
  /** Those that templates may use besides the built-in ones. */
  readonly components?: readonly Component[];
  /** Must hold "player". */
  readonly templates: Readonly<Record<string, Template>>;
  /** What the glyphs of a map stand for. */
  readonly legend: Legend;
  /** Every setting, with its default. */
  readonly settings?: Settings;
  /** Each returns whether it took the turn. */
  readonly actions: Readonly<Record<string, (game: Game, action: Action) => boolean>>;
  /** Each is called once for a new, loaded or cloned game, to subscribe to its events. */
  readonly systems?: readonly ((game: Game) => void)[];
  /** Builds a level, or nothing below the last. `rng` depends on seed and depth alone. */
  generate(game: Game, depth: number, rng: Rng, settings: Settings): BuiltLevel | undefined;
  /** Levels go on below a given map, and each is forgotten once the player has left it. */
  readonly endless?: boolean;
  /** The combat resolver: the damage of one blow. 0 is a miss. */
  damage?(attacker: Entity, target: Entity, game: Game): number;
  /** The level curve: the experience points at which a level, from 2, is reached. */
  pointsForLevel?(level: number): number;
  /** The entries of the status line, from the left. */
  status?(game: Game): Status[];
  /** Plays the game for `botFor`, and so for sweeps. */
  readonly bot?: Bot;
  /** Adds to the usual keys, by the key's name. `null` frees one of them. */
  readonly keys?: Readonly<Record<string, KeyBinding | null>>;
  /** By an action's type: what the play screen asks for where the action lacks it. */
  readonly asks?: Readonly<Record<string, Questions>>;
  /** The aim, help and other parts of the play screen. */
  readonly screen?: ScreenRules;
}
