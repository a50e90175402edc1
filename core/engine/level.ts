import { checkList, numberFrom, unknownName } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import { Screen } from "../console/screen.ts";
import { checkGrid, checkSize, type Grid, indexOf, type Point, pointOf } from "../grid/grid.ts";
import { checkEntity } from "./arguments.ts";
import type { Entity } from "./entity.ts";
import type { Journal } from "./history/journal.ts";
import { MapMemory } from "./map_memory.ts";
import { Roster } from "./roster.ts";
import type { Tile } from "./tile.ts";

const NO_ITEMS: readonly Entity[] = Object.freeze([]);

/** A point in place of x and y must not pass for a cell off the level. */
function offLevel(x: number, y: number): false {
  numberFrom("x", x);
  numberFrom("y", y);
  return false;
}

/**
 * One level's tiles, and what stands and lies on them. A cell's index is `y * width + x`. The lists
 * and grids are for reading: change a level through its methods, which a recording hears of.
 */
export class Level {
  /** Indexes into `tileSet`. */
  readonly tiles: Uint8Array;
  /** 1 where the player has seen the cell. */
  readonly explored: Uint8Array;
  /** For `findPath` and `DijkstraMap`. Creatures do not count. */
  readonly walkable: Grid;
  /** For `fieldOfView`. */
  readonly transparent: Grid;
  /** @internal Cells that look as the map drew them; glyph 0 where they look as their tile does. */
  decor: Screen | undefined;
  /** Where the player begins, or arrives when no stairs say otherwise. */
  start: Point = { x: 0, y: 0 };
  /** @internal Set once the level belongs to a game. */
  journal: Journal | undefined;
  /** @internal Counts changes of tiles, so that what was derived from them can be kept. */
  revision = 0;
  /** @internal */
  readonly memory: MapMemory;
  /** @internal */
  readonly roster = new Roster();
  readonly #creatures = new Set<Entity>();
  readonly #items = new Set<Entity>();
  /** 0 where none stands. Ids take half the cache that references would, and no write barrier. */
  readonly #creatureIdAt: Int32Array;
  readonly #creatureById = new Map<number, Entity>();
  readonly #itemsAt = new Map<number, readonly Entity[]>();
  /** 1 where an item has ever lain, which spares a search of the level most looks in that map. */
  readonly #hadItems: Uint8Array;

  /** Starts filled with the first tile of the set. */
  constructor(
    readonly depth: number,
    readonly width: number,
    readonly height: number,
    readonly tileSet: readonly Tile[],
  ) {
    this.depth = numberFrom("a depth", depth);
    checkList("a set of tiles", tileSet, "find");
    checkSize(width, height);
    const size = width * height;
    this.tiles = new Uint8Array(size);
    this.explored = new Uint8Array(size);
    this.memory = new MapMemory(this.tiles, this.explored);
    this.walkable = { width, height, cells: new Uint8Array(size) };
    this.transparent = { width, height, cells: new Uint8Array(size) };
    if (tileSet[0].walkable) this.walkable.cells.fill(1);
    if (tileSet[0].transparent) this.transparent.cells.fill(1);
    this.#creatureIdAt = new Int32Array(size);
    this.#hadItems = new Uint8Array(size);
  }

  /** Whether the cell is on the level. */
  contains(x: number, y: number): boolean {
    return x >= 0 && y >= 0 && x < this.width && y < this.height || offLevel(x, y);
  }

  // In the lookups below, `+x` takes "2" for 2, which would else be joined as text.

  /** Undefined off the level. */
  tileAt(x: number, y: number): Tile | undefined {
    return this.contains(x, y) ? this.tileSet[this.tiles[y * this.width + +x]] : undefined;
  }

  /** The tile that the player last saw on a cell; undefined if they have never seen it. */
  rememberedAt(x: number, y: number): Tile | undefined {
    return this.contains(x, y) ? this.tileSet[this.memory.tileAt(y * this.width + +x)] : undefined;
  }

  /** Changes a cell. Until the player sees that, they remember the old tile. */
  setTile(x: number, y: number, name: string): void {
    const index = indexOf(this, { x, y }), tile = this.tileNumber(name);
    this.memory.keep(index, this.decor?.glyphs[index] ?? 0);
    this.writeTile(index, tile);
    if (this.decor) this.decor.glyphs[index] = 0;
    this.journal?.tileChanged(this, x, y, name);
  }

  /** Sets the tile on every open cell of a grid of the same size, such as a generator's. */
  carve(grid: Grid, name = "floor"): void {
    checkGrid(grid);
    const { width, height, cells } = grid, tile = this.tileNumber(name);
    if (width !== this.width || height !== this.height) {
      throw new InputError(
        `Cannot carve a ${width}×${height} grid into a ${this.width}×${this.height} level`,
      );
    }
    for (let index = 0; index < cells.length; index++) {
      if (cells[index] === 0) continue;
      if (this.journal) this.setTile(index % width, index / width | 0, name);
      else this.writeTile(index, tile);
    }
  }

  /** Marks the whole level as explored. */
  reveal(): void {
    this.explored.fill(1);
    this.memory.outdated.clear();
    this.journal?.edit(["reveal", this.depth]);
  }

  /** The first cell with that tile, reading from the top left. */
  findTile(name: string): Point | undefined {
    const index = this.tiles.indexOf(this.tileSet.findIndex((tile) => tile.name === name));
    return index < 0 ? undefined : pointOf(this, index);
  }

  /** Walkable, with no creature on it. */
  isFree(x: number, y: number): boolean {
    const index = y * this.width + +x;
    return this.contains(x, y) && this.walkable.cells[index] === 1 && !this.#creatureIdAt[index];
  }

  /** The indexes of the floor cells on which nothing stands or lies. */
  emptyCells(): number[] {
    const { tiles } = this, floor = this.tileNumber("floor"), empty: number[] = [];
    const occupied = this.#creatures.size + this.#items.size > 0;
    for (let index = 0; index < tiles.length; index++) {
      if (tiles[index] !== floor) continue;
      if (!occupied || !(this.#creatureIdAt[index] || this.#itemsAt.has(index))) empty.push(index);
    }
    return empty;
  }

  /** In order of arrival; the player is among them. */
  get creatures(): ReadonlySet<Entity> {
    return this.#creatures;
  }

  /** Undefined for an empty cell, and off the level. */
  creatureAt(x: number, y: number): Entity | undefined {
    const id = this.contains(x, y) && this.#creatureIdAt[y * this.width + +x];
    return id ? this.#creatureById.get(id) : undefined;
  }

  /** In order of arrival. */
  get items(): Entity[] {
    return [...this.#items];
  }

  /** The top of the pile is last. */
  itemsAt(x: number, y: number): readonly Entity[] {
    const index = y * this.width + +x;
    if (this.#hadItems[index] === 0) return NO_ITEMS;
    return this.contains(x, y) && this.#itemsAt.get(index) || NO_ITEMS;
  }

  /** Puts an entity on a cell, from wherever it is. No event is sent; `game.step` sends one. */
  place(entity: Entity, x: number, y: number): void {
    checkEntity(entity);
    const index = indexOf(this, { x, y });
    const other = entity.kind === "creature" && this.creatureAt(x, y);
    if (other && other !== entity) {
      throw new InputError(
        `Cannot put ${entity.describe("the")} on (${x}, ${y}): ${other.describe()} is there`,
      );
    }
    (this.journal ?? entity.world.journal).places(entity, this, x, y);
    if (entity.level === this && entity.kind === "creature") {
      this.#creatureIdAt[entity.y * this.width + entity.x] = 0;
      this.#creatureIdAt[index] = entity.id;
      entity.setPlace(this, x, y);
    } else {
      if (entity.kind === "item") this.memory.keep(index, this.decor?.glyphs[index] ?? 0);
      entity.level?.release(entity);
      this.hold(entity, x, y);
    }
  }

  /** Takes an entity off the level. */
  remove(entity: Entity): void {
    checkEntity(entity);
    if (entity.level !== this) return;
    if (entity === entity.world.player) {
      throw new InputError("Cannot remove the player: place it elsewhere instead");
    }
    this.journal?.removes(entity);
    this.release(entity);
  }

  // The rest is for the engine alone: it changes the level behind the journal's back.

  /** @internal For each cell, the id of the creature on it, or 0. */
  get creatureIds(): Int32Array {
    return this.#creatureIdAt;
  }

  /** @internal */
  get itemSet(): ReadonlySet<Entity> {
    return this.#items;
  }

  /** @internal */
  tileNumber(name: string): number {
    const { tileSet } = this;
    for (let tile = 0; tile < tileSet.length; tile++) if (tileSet[tile].name === name) return tile;
    throw unknownName("tile", name, tileSet.map((tile) => tile.name));
  }

  /** @internal */
  writeTile(index: number, tile: number): void {
    const { walkable, transparent } = this.tileSet[tile];
    this.tiles[index] = tile;
    this.walkable.cells[index] = walkable ? 1 : 0;
    this.transparent.cells[index] = transparent ? 1 : 0;
    this.revision++;
  }

  /** @internal Keeps the look of a cell of a map of the same size. */
  decorate(index: number, map: Screen): void {
    if (!this.decor) (this.decor = new Screen(this.width, this.height)).glyphs.fill(0);
    this.decor.glyphs[index] = map.glyphs[index];
    this.decor.fg[index] = map.fg[index];
    this.decor.bg[index] = map.bg[index];
  }

  /** @internal */
  hold(entity: Entity, x: number, y: number): void {
    const index = y * this.width + x;
    entity.setPlace(this, x, y);
    this.roster.arrives(entity);
    if (entity.kind === "creature") {
      this.#creatures.add(entity);
      this.#creatureById.set(entity.id, entity);
      this.#creatureIdAt[index] = entity.id;
    } else {
      this.#items.add(entity);
      this.#hadItems[index] = 1;
      this.#itemsAt.set(index, [...this.itemsAt(x, y), entity]);
    }
  }

  /** @internal */
  release(entity: Entity): void {
    const { x, y } = entity, index = y * this.width + x;
    entity.setPlace(undefined, x, y);
    this.roster.leaves(entity);
    if (this.#creatures.delete(entity)) {
      this.#creatureById.delete(entity.id);
      this.#creatureIdAt[index] = 0;
    }
    if (!this.#items.delete(entity)) return;
    const rest = this.itemsAt(x, y).filter((other) => other !== entity);
    if (rest.length > 0) this.#itemsAt.set(index, rest);
    else this.#itemsAt.delete(index);
  }

  /** @internal */
  releaseAll(): void {
    for (const entity of [...this.#creatures, ...this.#items]) this.release(entity);
  }
}
