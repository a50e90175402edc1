import {
  DijkstraMap,
  expect,
  fieldOfView,
  findPath,
  generateCave,
  generateRooms,
  gridFrom,
  pointOf,
  Rng,
  stepToNearest,
} from "gridbench";

const drawn = (...rows) => gridFrom(rows[0].length, rows.length, (x, y) => rows[y][x] !== "#");
const floorOf = (grid) => [...grid.cells.keys()].filter((cell) => grid.cells[cell]);

function seenFrom(grid, origin, radius) {
  const cells = [];
  fieldOfView(grid, origin, radius, (x, y) => cells.push(y * grid.width + x));
  return cells;
}

/** The size of the four-way region around the first floor cell. */
function firstRegion({ width, cells }) {
  const left = cells.slice(), stack = [left.indexOf(1)];
  let size = 0;
  while (stack.length > 0) {
    const cell = stack.pop();
    if (!left[cell]) continue;
    left[cell] = 0;
    size++;
    stack.push(cell - 1, cell + 1, cell - width, cell + width);
  }
  return size;
}

/** Bellman-Ford: slow, and shares nothing with the searches under test. */
function cheapestCosts(grid, start, { ways, diagonalCost, cutCorners }) {
  const { width, height, cells } = grid, costs = new Array(cells.length).fill(Infinity);
  const at = (x, y) => x >= 0 && y >= 0 && x < width && y < height ? cells[y * width + x] : 0;
  costs[start] = 0;
  for (let changed = true; changed;) {
    changed = false;
    costs.forEach((paid, cell) => {
      const { x, y } = pointOf(grid, cell);
      for (let around = 0; around < 9; around++) {
        const dx = around % 3 - 1, dy = Math.floor(around / 3) - 1, slanted = dx * dy !== 0;
        if (!at(x + dx, y + dy) || (slanted && ways === 4)) continue;
        if (slanted && !cutCorners && !(at(x + dx, y) && at(x, y + dy))) continue;
        const cost = paid + at(x + dx, y + dy) * (slanted ? diagonalCost : 1);
        if (cost >= costs[cell + dy * width + dx] - 1e-9) continue;
        costs[cell + dy * width + dx] = cost;
        changed = true;
      }
    });
  }
  return costs;
}

Deno.test("sight is symmetric, and reveals each cell once", () => {
  for (let seed = 0; seed < 40; seed++) {
    const rng = new Rng(seed),
      open = rng.pick([0.6, 0.8, 0.95]),
      radius = rng.pick([3, 7, Infinity]);
    const grid = gridFrom(rng.int(1, 18), rng.int(1, 14), () => rng.chance(open));
    const floor = floorOf(grid),
      lists = floor.map((at) => seenFrom(grid, pointOf(grid, at), radius));
    const views = lists.map((list) => new Set(list));
    expect(views.map((view) => view.size)).toEqual(lists.map((list) => list.length));
    const isLopsided = (a, i) => floor.some((b, j) => views[i].has(b) !== views[j].has(a));
    expect(floor.filter(isLopsided)).toEqual([]);
  }
});

Deno.test("open ground is seen as a disc, and a convex room whole", () => {
  const ground = gridFrom(21, 21, () => true);
  const disc = floorOf(ground).filter((cell) =>
    Math.hypot(cell % 21 - 10, Math.floor(cell / 21) - 10) < 6.5
  );
  expect(seenFrom(ground, { x: 10, y: 10 }, 6).sort((a, b) => a - b)).toEqual(disc);
  expect(seenFrom(ground, { x: 0, y: 0 }, 0)).toEqual([0]);
  const room = gridFrom(9, 6, (x, y) => x > 0 && y > 0 && x < 8 && y < 5);
  expect(seenFrom(room, { x: 1, y: 1 }, 20)).toHaveLength(9 * 6);
});

Deno.test("a wall is seen, and hides what is behind it", () => {
  expect(seenFrom(drawn("..#.."), { x: 0, y: 0 }, 9)).toEqual([0, 1, 2]);
});

Deno.test("A* and Dijkstra maps cost what an exhaustive search costs", () => {
  for (let seed = 0; seed < 120; seed++) {
    const rng = new Rng(seed), dearest = rng.pick([1, 4, 255]);
    const grid = gridFrom(
      rng.int(2, 14),
      rng.int(2, 10),
      () => rng.chance(0.72) && rng.int(1, dearest),
    );
    const moves = {
      ways: rng.pick([4, 8, 8]),
      diagonalCost: rng.pick([1, Math.SQRT2, 2]),
      cutCorners: rng.chance(0.5),
    };
    const floor = floorOf(grid), start = rng.pick(floor), from = pointOf(grid, start);
    const costs = cheapestCosts(grid, start, moves);
    for (const goal of rng.shuffle(floor).slice(0, 8)) {
      const to = pointOf(grid, goal), path = findPath(grid, from, to, moves);
      const map = new DijkstraMap(grid, [to], moves);
      if (costs[goal] === Infinity) {
        expect([path, map.costAt(from.x, from.y), map.toward(from)]).toEqual([
          undefined,
          Infinity,
          undefined,
        ]);
        continue;
      }
      const downhill = [];
      for (let at = map.toward(from); at; at = map.toward(at)) downhill.push(at);
      const priceOf = (steps) =>
        steps.reduce((sum, { x, y }, index) => {
          const last = steps[index - 1] ?? from,
            dx = Math.abs(x - last.x),
            dy = Math.abs(y - last.y);
          const factor = dx + dy === 1 ? 1 : dx * dy === 1 ? moves.diagonalCost : NaN;
          return sum + (grid.cells[y * grid.width + x] || NaN) * factor;
        }, 0);
      const found = [path.cost, priceOf(path.steps), map.costAt(from.x, from.y), priceOf(downhill)];
      expect(found.every((cost) => Math.abs(cost - costs[goal]) < 1e-6)).toBe(true);
      expect(path.steps.at(-1) ?? from).toEqual(to);
    }
  }
});

Deno.test("searches stay right after their marks have wrapped round", () => {
  const grid = drawn(".#.", "...");
  for (let search = 0; search < 33_000; search++) {
    if (findPath(grid, { x: 0, y: 0 }, { x: 2, y: 0 }).cost !== 4) throw new Error(`${search}`);
  }
});

Deno.test("a Dijkstra map leads to the nearest goal, and away from all", () => {
  const map = new DijkstraMap(drawn("......."), [{ x: 0, y: 0 }, { x: 6, y: 0 }]);
  expect([...map.costs]).toEqual([0, 1, 2, 3, 2, 1, 0]);
  expect(map.toward({ x: 4, y: 0 })).toEqual({ x: 5, y: 0 });
  expect(map.away({ x: 4, y: 0 })).toEqual({ x: 3, y: 0 });
  expect(map.away({ x: 3, y: 0 })).toBeUndefined();
});

Deno.test("stepToNearest goes round walls", () => {
  const grid = drawn(".#.", "..."), isOpen = (x, y) => grid.cells[y * 3 + x] === 1;
  expect(stepToNearest(grid, { x: 0, y: 0 }, isOpen, (x) => x === 2)).toBe("south");
  expect(stepToNearest(grid, { x: 0, y: 0 }, isOpen, () => false)).toBeUndefined();
});

Deno.test("1,000 seeds give connected caves and rooms with a solid edge", () => {
  const faulty = [];
  for (let seed = 0; seed < 1000; seed++) {
    const rng = new Rng(seed), odd = [rng.int(3, 40), rng.int(3, 30), rng];
    const grids = [
      generateCave(100, 48, rng),
      generateCave(...odd, { fill: rng.next() }),
      generateRooms(...odd),
    ];
    for (const grid of grids) {
      const { width, cells } = grid;
      let floor = 0, onEdge = 0;
      for (let cell = 0; cell < cells.length; cell++) {
        floor += cells[cell];
        if (cell < width || cell >= cells.length - width || (cell + 1) % width < 2) {
          onEdge += cells[cell];
        }
      }
      if (floor === 0 || onEdge > 0 || firstRegion(grid) !== floor) faulty.push(seed);
    }
  }
  expect(faulty).toEqual([]);
});

/** Chance that scatters exactly the drawn floor. A row of even width takes whole draws. */
function scattering(rows) {
  const bits = rows.slice(1, -1).flatMap((row) => [...row.slice(1, -1)]).map((one) =>
    one === "#" ? 0xffff : 0
  );
  return { uint32: () => bits.shift() + bits.shift() * 0x10000 };
}

Deno.test("a cave fills pockets of 20 cells and keeps those of 21", () => {
  const row = (floor) => `#${".".repeat(floor).padEnd(30, "#")}#`;
  const rows = [row(0), row(30), row(0), row(21), row(0), row(20), row(0)];
  const { cells } = generateCave(32, 7, scattering(rows), { generations: 0 });
  const floorIn = (y) => cells.slice(y * 32, y * 32 + 32).reduce((sum, cell) => sum + cell);
  expect([1, 2, 3, 4, 5].map(floorIn)).toEqual([30, 1, 21, 0, 0]);
});

Deno.test("a cave's floor is born with 5 to 8 neighbours and survives with 4 to 8", () => {
  // Floor survives or is born at the centre alone, so the largest pocket is the one that shows it.
  const ring = [[1, 1], [2, 1], [3, 1], [1, 2], [3, 2], [1, 3], [2, 3], [3, 3]];
  for (const centre of ["#", "."]) {
    for (let count = 3; count <= 8; count++) {
      const rows = Array.from({ length: 9 }, () => [..."##########"]);
      for (const [x, y] of ring.slice(0, count)) rows[y][x] = ".";
      rows[2][2] = centre;
      const { cells } = generateCave(10, 9, scattering(rows), {
        generations: 1,
        largestFilledPocket: 0,
      });
      expect(cells[22]).toBe(count >= (centre === "." ? 4 : 5) ? 1 : 0);
    }
  }
});

Deno.test("rooms keep to their sizes and apart", () => {
  const { rooms } = generateRooms(80, 40, new Rng(5), { smallestRoom: 4, largestRoom: 7 });
  expect(rooms.length).toBeGreaterThan(15);
  const apart = (a, b) => a.x + a.width < b.x || a.y + a.height < b.y;
  for (const room of rooms) {
    expect([room.width, room.height].every((side) => side >= 4 && side <= 7)).toBe(true);
    expect(rooms.filter((other) => !apart(room, other) && !apart(other, room))).toEqual([room]);
  }
});

Deno.test("bad grids, points and options are refused", () => {
  const grid = drawn(".."), origin = { x: 0, y: 0 };
  expect(() => findPath(grid, origin, { x: 2, y: 0 })).toThrow("x from 0 to 1");
  expect(() => findPath(grid, origin, origin, { way: 8 })).toThrow('Did you mean "ways"');
  expect(() => findPath(grid, origin, origin, { ways: 6 })).toThrow("4 or 8");
  expect(() => findPath({ ...grid, width: 3 }, origin, origin)).toThrow("width × height");
  expect(() => seenFrom(grid, origin, NaN)).toThrow("sight radius");
  expect(() => gridFrom(1, 1, () => 256)).toThrow("from 0 to 255");
  expect(() => generateCave(1e6, 1e6, new Rng(1))).toThrow("from 3 to 4096");
  expect(() => generateCave(9, 9, new Rng(1), { fill: 50 })).toThrow("0 to 1");
});

Deno.test("the RNG is sfc32", () => {
  // The algorithm as published, in unsigned big integers.
  let [a, b, c, counter] = [1n, 2n, 3n, 4n];
  const rng = new Rng(0), wrap = (value) => BigInt.asUintN(32, value);
  rng.state = [1, 2, 3, 4];
  for (let draw = 0; draw < 50; draw++) {
    const result = wrap(a + b + counter++);
    [a, b, c] = [b ^ (b >> 9n), wrap(c + (c << 3n)), wrap(((c << 21n) | (c >> 11n)) + result)];
    expect(rng.uint32()).toBe(Number(result));
  }
});

Deno.test("the RNG's draws follow their distributions", () => {
  const rng = new Rng(7), draws = (draw) => Array.from({ length: 4000 }, draw);
  expect([...new Set(draws(() => rng.int(-1, 1)))].sort()).toEqual([-1, 0, 1]);
  const picks = draws(() => rng.weighted({ a: 3, b: 1, c: 0 }));
  expect(Math.abs(picks.filter((one) => one === "a").length - 3000)).toBeLessThan(110);
  expect(picks).not.toContain("c");
  const near = draws(() => rng.normal(10, 2)).filter((one) => Math.abs(one - 10) < 2);
  expect(Math.abs(near.length / 4000 - 0.683)).toBeLessThan(0.03);
  expect(rng.shuffle([1, 2, 3, 4, 5]).sort()).toEqual([1, 2, 3, 4, 5]);
  expect(() => new Rng(0.5)).toThrow("whole number");
});
