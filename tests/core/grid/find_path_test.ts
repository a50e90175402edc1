import { DijkstraMap, expect, findPath, generateCave, gridFrom, pointOf, Rng } from "gridbench";

const floorOf = (grid) => [...grid.cells.keys()].filter((cell) => grid.cells[cell]);

/** NaN unless every step goes to an open neighbour. */
function priceOf(grid, from, steps, diagonalCost) {
  return steps.reduce((sum, { x, y }, index) => {
    const last = steps[index - 1] ?? from, dx = Math.abs(x - last.x), dy = Math.abs(y - last.y);
    const factor = dx + dy === 1 ? 1 : dx * dy === 1 ? diagonalCost : NaN;
    return sum + (grid.cells[y * grid.width + x] || NaN) * factor;
  }, 0);
}

Deno.test("jumping over even ground finds paths as cheap as a search of every cell", () => {
  const wrong = [];
  for (let seed = 0; seed < 300; seed++) {
    const rng = new Rng(seed), open = rng.pick([0.5, 0.7, 0.9, 0.99, 1]);
    const mud = rng.pick([0, 0, 0, 0.01]);
    const scattered = () => rng.chance(open) && (rng.chance(mud) ? 9 : 1);
    const grid = seed % 5 === 0
      ? generateCave(60, 40, rng)
      : gridFrom(rng.int(1, 60), rng.int(3, 45), scattered);
    const moves = { ways: 8, diagonalCost: rng.pick([1.001, 1.41, Math.SQRT2, 1.5, 1.99]) };
    const floor = floorOf(grid), to = pointOf(grid, rng.pick(floor));
    const everyCell = new DijkstraMap(grid, [to], moves);
    for (const from of rng.shuffle(floor).slice(0, 25).map((cell) => pointOf(grid, cell))) {
      const path = findPath(grid, from, to, moves), cheapest = everyCell.costAt(from.x, from.y);
      const isRight = path
        ? [path.cost, priceOf(grid, from, path.steps, moves.diagonalCost)]
          .every((cost) => Math.abs(cost - cheapest) < 1e-6)
        : cheapest === Infinity;
      if (!isRight) wrong.push(seed);
    }
  }
  expect(wrong).toEqual([]);
});

Deno.test("maxCost allows a path of just that cost, and none dearer", () => {
  const grid = gridFrom(9, 9, (x, y) => x !== 4 || y === 8);
  const from = { x: 3, y: 1 }, to = { x: 5, y: 1 };
  for (
    const [moves, cost] of [
      [{ ways: 4 }, 16],
      [{ ways: 8 }, 14],
      [{ ways: 8, diagonalCost: 1.41 }, 14.82],
      [{ ways: 8, diagonalCost: 1.41, cutCorners: false }, 16],
    ]
  ) {
    const within = (maxCost) => [
      findPath(grid, from, to, { ...moves, maxCost })?.cost,
      new DijkstraMap(grid, [to], { ...moves, maxCost }).costAt(from.x, from.y),
    ];
    expect(within(cost)).toEqual([expect.closeTo(cost), expect.closeTo(cost)]);
    expect(within(cost - 0.01)).toEqual([undefined, Infinity]);
  }
  expect(findPath(grid, from, from, { maxCost: 0 })).toEqual({ steps: [], cost: 0 });
});

Deno.test("maxCost keeps a search for a walled-in cell near its start", () => {
  const isRing = (x, y) => Math.max(Math.abs(x - 510), Math.abs(y - 500)) === 1;
  const open = gridFrom(1000, 1000, (x, y) => !isRing(x, y));
  for (const moves of [{ ways: 4 }, { ways: 8, diagonalCost: 1.41 }]) {
    let farthest = 0;
    const cells = new Proxy(open.cells, {
      get(target, key) {
        if (key !== "length") farthest = Math.max(farthest, Math.abs(Number(key) / 1000 - 500));
        return target[key];
      },
    });
    const options = { ...moves, maxCost: 30 };
    expect(findPath({ ...open, cells }, { x: 500, y: 500 }, { x: 510, y: 500 }, options))
      .toBeUndefined();
    expect(farthest).toBeLessThan(60);
  }
});

Deno.test("a maxCost that is no number from 0 up is refused", () => {
  const grid = gridFrom(2, 1, () => 1);
  for (const maxCost of [-1, NaN, "9"]) {
    expect(() => findPath(grid, { x: 0, y: 0 }, { x: 1, y: 0 }, { maxCost })).toThrow("as maxCost");
  }
});
