import type { Rng } from "../engine/rng.ts";

const LARGEST_FILLED_POCKET = 20;

/** A cellular cave with a solid edge, 1 for floor, in which four-way moves reach all floor. */
export function generateCave(width: number, height: number, rng: Rng): Uint8Array {
  const inner = (index: number) => {
    const x = index % width;
    return x > 0 && x < width - 1 && index > width && index < width * (height - 1);
  };
  const around = [-width - 1, -width, -width + 1, -1, 1, width - 1, width, width + 1];
  let floor = new Uint8Array(width * height).map((_, i) => +(inner(i) && rng.chance(0.5)));
  for (let generation = 0; generation < 3; generation++) {
    floor = floor.map((alive, i, old) =>
      +(inner(i) && around.reduce((sum, offset) => sum + old[i + offset], 0) >= (alive ? 4 : 5))
    );
  }

  const seen = new Uint8Array(floor.length);
  let joined: number[] | undefined;
  for (let start = 0; start < floor.length; start++) {
    if (!floor[start] || seen[start]) continue;
    const pocket = [start];
    seen[start] = 1;
    for (const cell of pocket) {
      for (const next of [cell - width, cell + 1, cell + width, cell - 1]) {
        if (!floor[next] || seen[next]) continue;
        seen[next] = 1;
        pocket.push(next);
      }
    }
    if (pocket.length <= LARGEST_FILLED_POCKET) { for (const cell of pocket) floor[cell] = 0; }
    else joined = [...joined ?? [], rng.pick(pocket)];
  }
  joined?.reduce((from, to) => {
    for (; from % width !== to % width; from += Math.sign(to % width - from % width)) {
      floor[from] = 1;
    }
    for (; from !== to; from += Math.sign(to - from) * width) floor[from] = 1;
    return to;
  });
  return floor;
}
