import type { Cell } from "../console/screen.ts";
import { unknownName } from "../errors.ts";
import type { Entity } from "./entity.ts";

export interface Tile {
  readonly name: string;
  readonly glyph: string;
  readonly colour: string;
  readonly walkable: boolean;
  readonly transparent: boolean;
}

const NO_ITEMS: readonly Entity[] = [];

/** One level's tiles, and what stands and lies on them. A cell's index is `y * width + x`. */
export class Level {
  /** Indexes into `tileSet`. */
  readonly tiles: Uint8Array;
  /** 1 where the player has seen the cell. */
  readonly explored: Uint8Array;
  /** Cells that look as the map drew them, not as their tile does. */
  readonly decor = new Map<number, Cell>();
  /** In order of arrival. */
  readonly creatures = new Set<Entity>();
  readonly #creatureAt = new Map<number, Entity>();
  readonly #itemsAt = new Map<number, Entity[]>();

  /** Starts filled with the first tile of the set. */
  constructor(
    readonly depth: number,
    readonly width: number,
    readonly height: number,
    readonly tileSet: readonly Tile[],
  ) {
    this.tiles = new Uint8Array(width * height);
    this.explored = new Uint8Array(width * height);
  }

  contains(x: number, y: number): boolean {
    return x >= 0 && y >= 0 && x < this.width && y < this.height;
  }

  tileAt(x: number, y: number): Tile | undefined {
    return this.contains(x, y) ? this.tileSet[this.tiles[y * this.width + x]] : undefined;
  }

  setTile(x: number, y: number, name: string): void {
    const tile = this.tileSet.findIndex((tile) => tile.name === name);
    if (tile < 0) throw unknownName("tile", name, this.tileSet.map((tile) => tile.name));
    this.tiles[y * this.width + x] = tile;
    this.decor.delete(y * this.width + x);
  }

  /** The first cell with that tile, reading from the top left. */
  findTile(name: string): { x: number; y: number } | undefined {
    const index = this.tiles.indexOf(this.tileSet.findIndex((tile) => tile.name === name));
    return index < 0 ? undefined : { x: index % this.width, y: Math.floor(index / this.width) };
  }

  /** Walkable, with no creature on it. */
  isFree(x: number, y: number): boolean {
    return this.tileAt(x, y)?.walkable === true && !this.creatureAt(x, y);
  }

  creatureAt(x: number, y: number): Entity | undefined {
    return this.contains(x, y) ? this.#creatureAt.get(y * this.width + x) : undefined;
  }

  itemsAt(x: number, y: number): readonly Entity[] {
    return this.contains(x, y) && this.#itemsAt.get(y * this.width + x) || NO_ITEMS;
  }

  get items(): Entity[] {
    return [...this.#itemsAt.values()].flat();
  }

  /** Puts an entity on a cell, from nowhere or from another cell of this level. */
  place(entity: Entity, x: number, y: number): void {
    if (entity.depth === this.depth) this.#unindex(entity);
    entity.x = x;
    entity.y = y;
    entity.depth = this.depth;
    if (entity.kind === "creature") {
      this.creatures.add(entity);
      this.#creatureAt.set(y * this.width + x, entity);
    } else this.#itemsAt.set(y * this.width + x, [...this.itemsAt(x, y), entity]);
  }

  remove(entity: Entity): void {
    this.#unindex(entity);
    this.creatures.delete(entity);
    entity.depth = 0;
  }

  #unindex(entity: Entity): void {
    const index = entity.y * this.width + entity.x;
    if (entity.kind === "creature") {
      this.#creatureAt.delete(index);
      return;
    }
    const rest = this.itemsAt(entity.x, entity.y).filter((other) => other !== entity);
    if (rest.length > 0) this.#itemsAt.set(index, rest);
    else this.#itemsAt.delete(index);
  }
}
