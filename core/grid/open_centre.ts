import { type Grid, type Point, pointOf } from "./grid.ts";

/** The cell of a grid's largest open region that is nearest the grid's middle, if any is open. */
export function openCentre(grid: Grid): Point | undefined {
  const { width, height } = grid, open = grid.cells.map((cell) => cell && 1);
  const offCentre = (cell: number) =>
    (2 * (cell % width) - width + 1) ** 2 + (2 * (cell / width | 0) - height + 1) ** 2;
  const region = new Int32Array(open.length);
  let size = 0, largest = 0, centre = -1;
  const add = (cell: number) => {
    if (!open[cell]) return;
    open[cell] = 0;
    region[size++] = cell;
  };
  for (let first = open.indexOf(1); first >= 0; first = open.indexOf(1, first)) {
    let nearest = first;
    size = 0;
    add(first);
    for (let head = 0; head < size; head++) {
      const cell = region[head], x = cell % width;
      if (offCentre(cell) < offCentre(nearest)) nearest = cell;
      if (cell >= width) add(cell - width);
      if (cell + width < open.length) add(cell + width);
      if (x > 0) add(cell - 1);
      if (x < width - 1) add(cell + 1);
    }
    if (size > largest) [largest, centre] = [size, nearest];
  }
  return centre < 0 ? undefined : pointOf(grid, centre);
}
