import { checkList, checkWhole } from "../../base/checks.ts";
import { type Colour, toRgb } from "../console/colour.ts";
import { fieldOfView } from "./fov.ts";
import { checkGrid, type Grid, indexOf, type Point, squaredDistance } from "./grid.ts";

/** A source of light on a cell. */
export interface Light extends Point {
  /** Its colour on its own cell. */
  readonly colour: Colour;
  /** How many cells it shines. It fades evenly, to nothing one cell beyond. */
  readonly radius: number;
}

/** The light that falls on each cell. Walls cast shadows, and the colours of lights add up. */
export class LightMap {
  readonly #grid: Grid;
  /** Red, green and blue of each cell that a light reaches. */
  readonly #sums = new Map<number, number[]>();

  /** Light passes through the grid's open cells, and lights the walls that it meets. */
  constructor(grid: Grid, lights: readonly Light[]) {
    checkList("lights", lights, Symbol.iterator);
    checkGrid(this.#grid = grid);
    for (const light of lights) this.#shine(light);
  }

  /** As 0xRRGGBB; 0 in the dark. */
  colourAt(x: number, y: number): number {
    const sums = this.#sums.get(indexOf(this.#grid, { x, y })) ?? [];
    return sums.reduce((colour, sum) => colour << 8 | Math.min(255, Math.round(sum)), 0);
  }

  #shine(light: Light): void {
    checkWhole("a light's radius", light?.radius, 0);
    const colour = toRgb(light.colour), parts = [colour >> 16, colour >> 8 & 255, colour & 255];
    fieldOfView(this.#grid, light, light.radius, (x, y) => {
      const share = 1 - Math.sqrt(squaredDistance(light, { x, y })) / (light.radius + 1);
      const cell = y * this.#grid.width + x, sums = this.#sums.get(cell) ?? [0, 0, 0];
      this.#sums.set(cell, sums.map((sum, at) => sum + parts[at] * share));
    });
  }
}
