import { fieldOfView } from "../grid/fov.ts";
import type { Entity } from "./entity.ts";
import type { Level } from "./level.ts";

/** What the player sees, worked out again only when something that it depends on has changed. */
export class Vision {
  #level: Level | undefined;
  #revision = 0;
  #x = 0;
  #y = 0;
  /** Undefined for a player with no `sightRadius` hook, who sees the whole level. */
  #radius: number | undefined;
  #remembered = false;
  /** 1 for each cell in `#lit`. */
  #marks: Uint8Array | undefined;
  readonly #lit: number[] = [];
  #count = 0;

  sees(player: Entity, x: number, y: number): boolean {
    const level = this.#update(player);
    if (!level.contains(x, y)) return false;
    return this.#radius === undefined || this.#marks![y * level.width + +x] === 1;
  }

  /** Marks what is in sight as explored. Only actions do so: looking changes no game. */
  remember(player: Entity): void {
    const { explored } = this.#update(player);
    this.correctMemory(player);
    if (this.#remembered) return;
    this.#remembered = true;
    if (this.#radius === undefined) explored.fill(1);
    else for (let at = 0; at < this.#count; at++) explored[this.#lit[at]] = 1;
  }

  /** Drops the outdated memories of the cells that are in sight. */
  correctMemory(player: Entity): void {
    const { outdated } = player.level!.memory;
    if (outdated.size === 0) return;
    this.#update(player);
    if (this.#radius === undefined) outdated.clear();
    else for (let at = 0; at < this.#count; at++) outdated.delete(this.#lit[at]);
  }

  #update(player: Entity): Level {
    const level = player.level!, { x, y } = player;
    const radius = player.ask("sightRadius");
    if (
      level === this.#level && level.revision === this.#revision && x === this.#x &&
      y === this.#y && radius === this.#radius
    ) return level;
    this.#level = level;
    this.#revision = level.revision;
    this.#x = x;
    this.#y = y;
    this.#radius = radius;
    this.#remembered = false;
    if (radius !== undefined) this.#cast(level, player, Math.max(0, Math.floor(radius)));
    return level;
  }

  #cast(level: Level, player: Entity, radius: number): void {
    const lit = this.#lit, { width, tiles } = level;
    if (this.#marks?.length !== tiles.length) this.#marks = new Uint8Array(tiles.length);
    else for (let at = 0; at < this.#count; at++) this.#marks[lit[at]] = 0;
    const marks = this.#marks;
    let count = 0;
    fieldOfView(level.transparent, { x: player.x, y: player.y }, radius, (x, y) => {
      marks[lit[count++] = y * width + x] = 1;
    });
    this.#count = count;
  }
}
