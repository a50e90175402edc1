import {
  cave,
  createGame,
  expect,
  extendRules,
  findBug,
  playChecked,
  shrinkRecording,
} from "gridbench";

const ROOM = `
  ############
  #..........#
  #.@.%......#
  #..........#
  #.......*..#
  ############`;
const wordsOf = ({ steps }) => steps.map((step) => Object.values(step).join(" "));

/** Planted: eating heals past the maximum, but only while standing on a rock. */
const overhealing = extendRules("cave", {
  actions: {
    eat(game, action) {
      const isOnRock = game.level.itemsAt(game.player.x, game.player.y)[0]?.name === "rock";
      const ate = cave.actions.eat(game, action);
      if (ate && isOnRock) game.player.get("health").hp += 1;
      return ate;
    },
  },
});

Deno.test("a bug that first shows after hundreds of turns shrinks to under ten actions", () => {
  // Planted: dropping a thing on one cell throws.
  const rules = extendRules("cave", {
    actions: {
      drop(game, action) {
        const dropped = cave.actions.drop(game, action), { x, y } = game.player;
        if (dropped && x === 3 && y === 1) throw new RangeError(`turn ${game.turn}`);
        return dropped;
      },
    },
  });
  const player = { depletion: 0 }, templates = { apple: { edible: null } };
  const bugs = [1, 101, 201]
    .map((seed) => findBug({ rules, map: ROOM, player, templates, seed }).bug);
  const turnsOf = ({ stepsBefore }) => stepsBefore;
  expect(Math.max(...bugs.map(turnsOf))).toBeGreaterThan(300);
  for (const bug of bugs) {
    expect([bug.invariant, bug.repeats]).toEqual(["nothing throws", true]);
    expect(bug.steps.length).toBeLessThan(10);
    expect(() => playChecked(bug.start(), bug.steps)).toThrow("RangeError: turn");
  }
  // Two steps to the apple, taking it, two steps to (3, 1), and the drop.
  expect(Math.min(...bugs.map(({ steps }) => steps.length))).toBe(6);
});

Deno.test("hp past its maximum is found, unless that invariant is turned off", () => {
  const options = { rules: overhealing, map: "#####\n#@%*#\n#####", actions: 200 };
  const { bug } = findBug(options);
  expect(bug.invariant).toBe("hp never passes maxHp");
  expect(bug.steps).toHaveLength(4);
  expect(wordsOf(bug).at(-1)).toBe("eat apple");
  const invariants = { "hp never passes maxHp": false };
  expect(findBug({ ...options, invariants, games: 5 }).bug).toBeUndefined();
});

Deno.test("state that a save does not hold is found", () => {
  const everyThirdTurn = (game) => {
    let turns = 0;
    game.on("turn", () => ++turns % 3 === 0 && game.player.get("health").hp--);
  };
  const { bug } = findBug({ rules: extendRules("cave", { systems: [everyThirdTurn] }), map: ROOM });
  expect(bug.invariant).toBe("a loaded save plays on the same");
  expect(bug.message).toMatch(/^the game has Health \d+, and the loaded one Health \d+$/);
  // Three turns, and a save between two of them.
  expect(bug.steps).toHaveLength(4);
  expect(bug.steps).toContain("save and load");
});

Deno.test("a level that cannot be made, and a bug that does not repeat, are reported as such", () => {
  const generate = (game, ...rest) => game.seed === 3 ? null.level : cave.generate(game, ...rest);
  expect(findBug({ rules: extendRules("cave", { generate }), actions: 1 }).bug)
    .toMatchObject({ invariant: "nothing throws", seed: 3, steps: [] });
  let calls = 0;
  expect(findBug({ map: ROOM, invariants: { once: () => ++calls !== 5 } }).bug)
    .toMatchObject({ invariant: "once", repeats: false });
});

Deno.test("an action whose details are unknown is not guessed at, and is counted as unplayed", () => {
  const rules = extendRules("cave", { actions: { cast: (_, action) => action.spell.length > 0 } });
  const { bug, actions } = findBug({ rules, map: ROOM, games: 2, actions: 100 });
  expect([bug, actions.cast]).toEqual([undefined, 0]);
  expect(actions.move).toBeGreaterThan(0);
});

Deno.test("a search that cannot be made is refused", () => {
  expect(() => findBug({ games: 0 })).toThrow("a number of games");
  expect(() => findBug({ invariant: () => true })).toThrow('game option "invariant"');
  expect(() => findBug({ invariants: { a: 1 } })).toThrow("give a function of the game");
  expect(() => findBug({ invariants: { a: () => Promise.resolve(true) } })).toThrow("async");
});

Deno.test("a recording shrinks, from the last edit that a script made", () => {
  const play = (map, prepare) => {
    const game = createGame({ rules: overhealing, map });
    game.wait(3);
    prepare(game);
    for (let lap = 0; lap < 100; lap++) game.move(lap % 2 ? "west" : "east");
    game.move("east");
    game.pickUp();
    game.move("east");
    game.eat("apple");
    return shrinkRecording(game.recording(), { rules: overhealing });
  };
  const plain = play("#@%*#", () => {});
  const edited = play("#@%.#", (game) => game.spawn("rock", { x: 3, y: 0 }));
  for (const bug of [plain, edited]) {
    expect(wordsOf(bug)).toEqual(["move east", "pickUp", "move east", "eat apple"]);
  }
  expect([plain.start().turn, edited.start().turn]).toEqual([0, 3]);
  expect(play("#@%.#", () => {})).toBeUndefined();
});

for (const rules of ["cave", "scavenger", "dungeon"]) {
  Deno.test(`random play breaks nothing in ${rules}`, () => {
    const { bug, actions } = findBug({ rules, games: 6, actions: 400 });
    expect(bug).toBeUndefined();
    expect(actions.move).toBeGreaterThan(100);
  });
}
