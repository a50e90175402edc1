// libtcod's A*, called through FFI. A call costs some nanoseconds; a search, tens of microseconds.
import { type Grid, type Point, pointOf } from "../../core/mod.ts";

const SYMBOLS = {
  TCOD_map_new: { parameters: ["i32", "i32"], result: "pointer" },
  TCOD_map_set_properties: {
    parameters: ["pointer", "i32", "i32", "bool", "bool"],
    result: "void",
  },
  TCOD_map_delete: { parameters: ["pointer"], result: "void" },
  TCOD_path_new_using_map: { parameters: ["pointer", "f32"], result: "pointer" },
  TCOD_path_compute: { parameters: ["pointer", "i32", "i32", "i32", "i32"], result: "bool" },
  TCOD_path_walk: { parameters: ["pointer", "buffer", "buffer", "bool"], result: "bool" },
  TCOD_path_delete: { parameters: ["pointer"], result: "void" },
} as const;

function openLibrary(): Deno.DynamicLibrary<typeof SYMBOLS> {
  try {
    return Deno.dlopen("libtcod.so.1", SYMBOLS);
  } catch (cause) {
    throw new Error("libtcod does not load: apt install libtcod1", { cause });
  }
}

/** One map and one path object, used again for every search, which is libtcod's quickest way. */
export class TcodPaths {
  readonly #library = openLibrary();
  readonly #map: Deno.PointerValue;
  readonly #path: Deno.PointerValue;
  readonly #diagonalCost: number;

  constructor(grid: Grid, diagonalCost: number) {
    const { symbols } = this.#library;
    this.#map = symbols.TCOD_map_new(grid.width, grid.height);
    grid.cells.forEach((price, cell) => {
      const { x, y } = pointOf(grid, cell);
      symbols.TCOD_map_set_properties(this.#map, x, y, price > 0, price > 0);
    });
    this.#path = symbols.TCOD_path_new_using_map(this.#map, diagonalCost);
    this.#diagonalCost = diagonalCost;
  }

  /** Finds a path, and leaves it inside the library. */
  search(from: Point, to: Point): void {
    if (this.#library.symbols.TCOD_path_compute(this.#path, from.x, from.y, to.x, to.y)) return;
    throw new Error("libtcod found no path");
  }

  /** Finds a path, and adds up its steps. */
  costOf(from: Point, to: Point): number {
    this.search(from, to);
    const x = new Int32Array(1), y = new Int32Array(1);
    let cost = 0, last = from;
    while (this.#library.symbols.TCOD_path_walk(this.#path, x, y, false)) {
      cost += x[0] !== last.x && y[0] !== last.y ? this.#diagonalCost : 1;
      last = { x: x[0], y: y[0] };
    }
    return cost;
  }

  [Symbol.dispose](): void {
    this.#library.symbols.TCOD_path_delete(this.#path);
    this.#library.symbols.TCOD_map_delete(this.#map);
    this.#library.close();
  }
}
