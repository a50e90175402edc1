import {
  createGame,
  DijkstraMap,
  expect,
  generateMaze,
  generateRooms,
  pointOf,
  Prefab,
  Rng,
} from "gridbench";

const floorOf = ({ cells }) => [...cells.keys()].filter((cell) => cells[cell]);

function expectConnectedInsideAnEdge(grid) {
  const floor = floorOf(grid), { costs } = new DijkstraMap(grid, [pointOf(grid, floor[0])]);
  const isInside = ({ x, y }) => x > 0 && y > 0 && x < grid.width - 1 && y < grid.height - 1;
  expect(floor.every((cell) => costs[cell] < Infinity && isInside(pointOf(grid, cell)))).toBe(true);
}

function neighbours({ cells, width }, cell) {
  return cells[cell - 1] + cells[cell + 1] + cells[cell - width] + cells[cell + width];
}

Deno.test("rooms with doors list every opening, and each is one cell between two walls", () => {
  const rng = new Rng(1);
  for (let round = 0; round < 150; round++) {
    const smallestRoom = rng.int(1, 6), largestRoom = smallestRoom + rng.int(1, 6);
    const options = { doors: true, smallestRoom, largestRoom, extraCorridors: rng.int(0, 4) };
    const grid = generateRooms(rng.int(3, 70), rng.int(3, 30), rng, options),
      { cells, width } = grid;
    expectConnectedInsideAnEdge(grid);
    const doors = grid.doors.map(({ x, y }) => y * width + x);
    expect(doors.every((at) => neighbours(grid, at) === 2 && cells[at - 1] === cells[at + 1])).toBe(
      true,
    );
    // With the doors shut, a walk from a room reaches exactly its own floor, diagonals and all.
    for (const door of doors) cells[door] = 0;
    for (const room of grid.rooms) {
      const { costs } = new DijkstraMap(grid, [room], { ways: 8 });
      expect(costs.filter(Number.isFinite).length).toBe(room.width * room.height);
    }
  }
  expect(() => generateRooms(30, 30, rng, { doors: true, smallestRoom: 4, largestRoom: 4 }))
    .toThrow("their sides must be odd");
});

Deno.test("a maze is a tree over all its junctions, and with loops 1 has no dead end", () => {
  const rng = new Rng(2);
  for (let round = 0; round < 40; round++) {
    const width = rng.int(5, 40), height = rng.int(5, 20), branching = rng.next();
    const maze = generateMaze(width, height, rng, { branching });
    expectConnectedInsideAnEdge(maze);
    // A tree of n junctions has n - 1 passages.
    expect(floorOf(maze)).toHaveLength(2 * (width - 1 >> 1) * (height - 1 >> 1) - 1);
    const braided = generateMaze(width, height, rng, { loops: 1 });
    expect(floorOf(braided).filter((cell) => neighbours(braided, cell) < 2)).toEqual([]);
  }
  expect(() => generateMaze(9, 9, rng, { loops: 2 })).toThrow("give 0 to 1");
});

Deno.test("a prefab is mirrored and turned, and its spaces leave cells alone", () => {
  const stamped = (options) => {
    const game = createGame({ map: ">>>@\n>>>.\n>>>." });
    new Prefab(["#B%", "* ."], options).stamp(game, game.level, { x: 0, y: 0 });
    return game.screen({ whole: true }).toText().trim().split("\n").map((row) => row.slice(0, 3));
  };
  expect(stamped({})).toEqual(["#B%", "*>.", ">>>"]);
  expect(stamped({ mirror: true })).toEqual(["%B#", ".>*", ">>>"]);
  expect(stamped({ quarterTurns: 1 })).toEqual(["*#>", ">B>", ".%>"]);
  expect(stamped({ quarterTurns: 2 })).toEqual([".>*", "%B#", ">>>"]);
  expect(stamped({ quarterTurns: 3 })).toEqual(["%.>", "B>>", "#*>"]);
});

Deno.test("a prefab that cannot be stamped whole changes nothing", () => {
  const game = createGame({ map: "..@" }), before = game.hash();
  const stamp = (map) => () => new Prefab(map).stamp(game, game.level, { x: 0, y: 0 });
  expect(stamp("####")).toThrow("the level is 3×1");
  expect(stamp("#Q")).toThrow('prefab\'s glyph "Q"');
  expect(stamp("###")).toThrow("a player is in the way");
  expect(game.hash()).toBe(before);
});

Deno.test("a text seed stands for one number, and digits for their own", () => {
  const seedOf = (seed) => createGame({ seed, map: "@" }).seed;
  expect([seedOf("42"), seedOf("caf\u00e9")]).toEqual([42, seedOf("cafe\u0301")]);
  expect(new Rng("tuesday").state).toEqual(new Rng(seedOf("tuesday")).state);
  const days = Array.from({ length: 2000 }, (_, day) => new Rng(`day ${day}`).state.join());
  expect(new Set(days).size).toBe(2000);
  expect(() => seedOf("")).toThrow("a whole number or text");
});
