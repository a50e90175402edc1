import type { Direction } from "../grid/directions.ts";
import type { Component } from "./component.ts";
import type { Game } from "./game.ts";
import type { Level, Tile } from "./level.ts";
import type { Rng } from "./rng.ts";
import type { Template } from "./templates.ts";

/** One thing that the player does, as plain data, so that it can be recorded and sent. */
export interface Action {
  readonly type: string;
  readonly direction?: Direction;
  /** An item's name. */
  readonly item?: string;
}

/** A map glyph's meaning: the name of a tile, or of a template that stands on floor. */
export type Legend = Readonly<Record<string, string>>;

/** Everything that makes one game differ from another. The engine knows no rule of its own. */
export interface Rules {
  readonly name: string;
  /** Must hold "wall" and "floor". A new level is filled with the first. */
  readonly tiles: readonly Tile[];
  readonly components: readonly Component[];
  /** Must hold "player". */
  readonly templates: Readonly<Record<string, Template>>;
  readonly legend: Legend;
  /** Each returns whether it took the turn. */
  readonly actions: Readonly<Record<string, (game: Game, action: Action) => boolean>>;
  /** Each is called once for a new game, to subscribe to its events. */
  readonly systems: readonly ((game: Game) => void)[];
  /** Builds a level and says where the player may start. `rng` depends on seed and depth alone. */
  generate(game: Game, depth: number, rng: Rng): { level: Level; start: { x: number; y: number } };
}
