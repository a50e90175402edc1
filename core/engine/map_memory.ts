/** How a cell looked: its tile's number, and the glyph that a map drew there, or 0. */
export type Look = readonly [tile: number, glyph: number];

/**
 * What the player believes a level to hold. Like messages it is for showing, so no hash covers it.
 * Only the cells that have changed since they were seen take room.
 */
export class MapMemory {
  /** By cell: how it looked before it changed. */
  readonly outdated = new Map<number, Look>();

  constructor(private readonly tiles: Uint8Array, private readonly explored: Uint8Array) {}

  /** The number of the tile that was last seen on a cell, or -1 if it never was. */
  tileAt(cell: number): number {
    return this.explored[cell] ? this.outdated.get(cell)?.[0] ?? this.tiles[cell] : -1;
  }

  /** For just before a cell changes. */
  keep(cell: number, glyph: number): void {
    if (this.explored[cell] && !this.outdated.has(cell)) {
      this.outdated.set(cell, [this.tiles[cell], glyph]);
    }
  }
}
