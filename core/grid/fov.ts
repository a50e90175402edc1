import { STEPS } from "./directions.ts";

/**
 * Symmetric shadowcasting: one open cell sees another exactly when that one sees it. Calls
 * `reveal` for each cell in sight, twice for those on a diagonal.
 */
export function castLight(
  originX: number,
  originY: number,
  radius: number,
  isTransparent: (x: number, y: number) => boolean,
  reveal: (x: number, y: number) => void,
): void {
  reveal(originX, originY);
  for (const [dx, dy] of STEPS) {
    // Slopes are fractions, so that ties at a cell's centre or corner are exact.
    const scan = (row: number, fromN: number, fromD: number, toN: number, toD: number): void => {
      if (row > radius) return;
      const first = Math.floor((2 * row * fromN + fromD) / (2 * fromD));
      const last = Math.ceil((2 * row * toN - toD) / (2 * toD));
      let wasOpen: boolean | undefined;
      for (let column = first; column <= last; column++) {
        const x = originX + dx * row + dy * column, y = originY + dy * row + dx * column;
        const open = isTransparent(x, y);
        const centred = column * fromD >= row * fromN && column * toD <= row * toN;
        if ((!open || centred) && row * row + column * column <= radius * (radius + 1)) {
          reveal(x, y);
        }
        if (open && wasOpen === false) [fromN, fromD] = [2 * column - 1, 2 * row];
        if (!open && wasOpen) scan(row + 1, fromN, fromD, 2 * column - 1, 2 * row);
        wasOpen = open;
      }
      if (wasOpen) scan(row + 1, fromN, fromD, toN, toD);
    };
    scan(1, -1, 1, 1, 1);
  }
}
