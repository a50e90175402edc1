import type { Grid } from "../grid/grid.ts";

/** Connected floor, as a stretch of the list of all floor cells. */
interface Pocket {
  readonly from: number;
  readonly to: number;
}

/**
 * Makes all floor of a grid with a solid edge reachable by four-way moves: fills the small pockets
 * and digs short tunnels between the rest. The largest is always kept, so there is some floor.
 */
export function joinPockets(grid: Grid, largestFilled: number): void {
  const { width, height, cells } = grid;
  const owners = new Int32Array(cells.length), queue = new Int32Array(cells.length);
  const pockets = findPockets(grid, owners, queue);
  if (pockets.length === 0) cells[(height >> 1) * width + (width >> 1)] = 1;
  const most = pockets.reduce((most, { from, to }) => Math.max(most, to - from), 0);
  let kept = 0, queued = 0;
  for (const { from, to } of pockets) {
    if (to - from > largestFilled || (to - from === most && kept === 0)) {
      queue.copyWithin(queued, from, to);
      queued += to - from;
      kept++;
    } else for (let at = from; at < to; at++) cells[queue[at]] = owners[queue[at]] = 0;
  }
  if (kept > 1) digTunnels(grid, owners, queue, queued, pockets.length, kept - 1);
}

/** Numbers each floor cell's pocket, from 1, in `owners`, and lists the cells pocket by pocket. */
function findPockets({ width, cells }: Grid, owners: Int32Array, queue: Int32Array): Pocket[] {
  const pockets: Pocket[] = [];
  const unclaimed = cells.slice();
  let end = 0;
  for (let seed = unclaimed.indexOf(1); seed >= 0; seed = unclaimed.indexOf(1, seed)) {
    const from = end, owner = pockets.length + 1;
    queue[end++] = seed;
    unclaimed[seed] = 0;
    for (let head = from; head < end; head++) {
      const cell = queue[head];
      owners[cell] = owner;
      // Each neighbour is written down, and kept only if it was unclaimed: no branch to mispredict.
      for (let way = 0; way < 4; way++) {
        const next = cell + (way & 1 ? width : 1) * (1 - (way & 2));
        queue[end] = next;
        end += unclaimed[next];
        unclaimed[next] = 0;
      }
    }
    pockets.push({ from, to: end });
  }
  return pockets;
}

/** Grows all pockets into the rock at one pace, and digs where two that are still apart meet. */
function digTunnels(
  { width, height, cells }: Grid,
  owners: Int32Array,
  queue: Int32Array,
  queued: number,
  pockets: number,
  tunnels: number,
): void {
  const EDGE = -1;
  owners.fill(EDGE, 0, width).fill(EDGE, (height - 1) * width);
  for (let row = width; row < cells.length; row += width) owners[row] = owners[row - 1] = EDGE;
  const steps = [1, width, -1, -width];
  const cameBy = new Uint8Array(cells.length);
  const dig = (cell: number) => {
    for (; cells[cell] === 0; cell -= steps[cameBy[cell]]) cells[cell] = 1;
  };
  const joinedTo = Int32Array.from({ length: pockets + 1 }, (_, pocket) => pocket);
  const rootOf = (pocket: number) => {
    while (joinedTo[pocket] !== pocket) pocket = joinedTo[pocket] = joinedTo[joinedTo[pocket]];
    return pocket;
  };

  for (let head = 0; tunnels > 0; head++) {
    const cell = queue[head], owner = owners[cell];
    for (let way = 0; way < 4; way++) {
      const next = cell + steps[way], other = owners[next];
      if (other === owner || other === EDGE) continue;
      if (other === 0) {
        owners[next] = owner;
        cameBy[next] = way;
        queue[queued++] = next;
      } else if (rootOf(other) !== rootOf(owner)) {
        joinedTo[rootOf(other)] = rootOf(owner);
        dig(cell);
        dig(next);
        tunnels--;
      }
    }
  }
}
