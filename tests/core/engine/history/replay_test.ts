import {
  cave,
  createGame,
  defineComponent,
  expect,
  extendRules,
  give,
  health,
  hurt,
  loadGame,
  playRecording,
  Rng,
  Screen,
  verifyRecording,
} from "gridbench";
import {
  caveWith,
  corridor,
  heard,
  playRandomly,
  smallCave,
  throughJson,
} from "../../../support/games.ts";

const grudge = defineComponent({
  name: "grudge",
  defaults: { against: null, notes: {}, patience: Infinity },
  endTurn(_owner, state, game) {
    if (game.rng.chance(0.1)) (state.notes[game.turn % 3] ??= []).push(state.against?.x);
  },
});
const options = { components: [grudge] };

/** Everything that a script can do to a game besides acting. */
function meddle(game, rng, held) {
  const { player, level } = game, other = rng.pick(game.entities());
  const free = () => {
    const cell = rng.pick(level.emptyCells());
    return [cell % level.width, Math.floor(cell / level.width)];
  };
  if (level.emptyCells().length === 0) return;
  rng.pick([
    () => game.spawn(rng.pick(["bat", "apple", "melon"])),
    () => player.hp += 3,
    () => other.has("battle") && (other.get("battle").speed = rng.pick([50, 100, 250])),
    () => other.attach(grudge, { against: rng.pick([...game.entities(), ...held]) }),
    () => other.detach(grudge),
    () => other.name = "thing",
    () => other !== player && other.has(health) && hurt(game, other, 4, "a script", player),
    () => other !== player && (level.remove(other), held.push(other)),
    () => held.push(game.create("rock", { name: "pebble" })),
    () => held.length > 0 && level.place(held.shift(), ...free()),
    () => held.length > 0 && (held[0].get("display").colour = "red"),
    () => give(player, game.create("apple")),
    () => level.place(player, ...free()),
    () => level.setTile(...free(), "wall"),
    () => level.reveal(),
    () => game.levelAt(rng.int(1, 4)),
    () =>
      game.levelAt(2).isFree(game.levelAt(2).start.x, game.levelAt(2).start.y) &&
      game.enter(game.levelAt(2)),
    () => game.rng.next(),
    () => game.say("Boo."),
    () => game.templates.define("apple", { nutrition: rng.int(1, 9) }),
  ])();
}

Deno.test("replaying, loading and cloning mid-game give the uninterrupted game's hash", () => {
  for (let seed = 0; seed < 12; seed++) {
    const start = () => seed % 3 ? smallCave(seed) : createGame({ rules: "scavenger", seed });
    const whole = playRandomly(playRandomly(start(), 40, 1), 150, 2),
      half = playRandomly(start(), 40, 1);
    const [loaded, twin] = [loadGame(half.save()), half.clone()];
    for (const game of [loaded, twin, half]) {
      playRandomly(game, 150, 2);
      expect([game.hash(), game.messages, game.screen().toText()]).toEqual([
        whole.hash(),
        whole.messages,
        whole.screen().toText(),
      ]);
      expect(JSON.stringify(game.recording())).toBe(JSON.stringify(whole.recording()));
    }
    expect(verifyRecording(throughJson(whole))).toEqual({ turns: whole.turn });
  }
});

Deno.test("whatever a script changes, between actions or from listeners, replays without it", () => {
  let midAction = 0;
  for (let seed = 0; seed < 14; seed++) {
    const game = smallCave(seed), rng = new Rng(seed), held = [];
    for (const name of ["action", "turn", "move", "attack", "hurt", "eat", "death", "level"]) {
      game.on(name, () => rng.chance(name === "move" ? 0.01 : 0.1) && meddle(game, rng, held));
    }
    for (let round = 0; round < (seed < 2 ? 60 : 10); round++) {
      playRandomly(game, 12, round);
      meddle(game, rng, held);
    }
    midAction += game.recording().edits.filter(({ event }) => event > 0).length;
    expect([seed, verifyRecording(throughJson(game), options)]).toEqual([seed, {
      turns: game.turn,
    }]);
    const replayed = [...playRecording(throughJson(game), options)].at(-1);
    expect(replayed.messages).toEqual(game.messages);
    expect(verifyRecording(throughJson(replayed), options).mismatch).toBeUndefined();
    expect(playRandomly(loadGame(game.save(), options), 20, 1).hash()).toBe(
      playRandomly(replayed, 20, 1).hash(),
    );
    held.length = 0;
    game.rewind(rng.int(1, game.turn));
    expect(verifyRecording(throughJson(playRandomly(game, 20, 1)), options).mismatch)
      .toBeUndefined();
  }
  expect(midAction).toBeGreaterThan(50);
});

Deno.test("a listener that throws lets the action finish, so the failure can be replayed", () => {
  const game = corridor("@.");
  game.on("move", () => {
    throw new Error("a check failed");
  });
  expect(() => game.move("east")).toThrow("a check failed");
  expect(() => game.move("up")).toThrow("direction");
  expect([game.turn, game.player.fullness, verifyRecording(throughJson(game))]).toEqual([1, 499, {
    turns: 1,
  }]);
});

Deno.test("a turn listener may act, and one in mid-action is told not to", () => {
  const game = corridor("@%.");
  game.on("turn", () => game.level.itemsAt(game.player.x, 1).length > 0 && game.pickUp());
  game.move("east");
  expect([game.player.inventory.length, verifyRecording(throughJson(game))]).toEqual([1, {
    turns: 2,
  }]);
  game.on("move", () => game.wait());
  expect(() => game.move("east")).toThrow("in the middle of an action");
});

Deno.test("a mismatch names the first turn that differs, and what differs", () => {
  const game = corridor("@.%");
  for (const action of ["north", "east", "east"]) game.move(action);
  game.pickUp();
  game.eat("apple");
  game.wait(9);
  const generous = extendRules("cave", {
    systems: [(game) => game.on("eat", ({ entity }) => entity.get("foodConsumer").fullness += 5)],
  });
  expect(verifyRecording(throughJson(game), { rules: generous }).mismatch).toEqual({
    turn: 4,
    differences: ["Hunger: recorded 546, now 551", "the player's state differs"],
  });
  const altered = throughJson(game);
  altered.actions[2].direction = "west";
  expect(verifyRecording(altered).mismatch).toMatchObject({ turn: 2 });
  expect(() => [...playRecording(altered)]).toThrow("position: recorded (3, 1), now (1, 1)");
  expect(
    verifyRecording({ ...throughJson(game), setup: { ...altered.setup, seed: 2 } }).mismatch.turn,
  ).toBe(0);
});

Deno.test("what a recording cannot hold is named", () => {
  const rules = { ...cave, damage: () => 1 }, own = corridor("@F", { rules });
  own.move("east");
  expect(() => verifyRecording(throughJson(own))).toThrow("a script defined its rules");
  expect(() => loadGame(own.save())).toThrow("a script defined its rules");
  expect(verifyRecording(throughJson(own), { rules })).toEqual({ turns: 1 });

  const attached = caveWith({});
  attached.player.attach(grudge);
  expect(() => verifyRecording(throughJson(attached))).toThrow(
    'component "grudge": a script defined it',
  );

  const poked = caveWith({});
  poked.level.tiles[0] = 1;
  expect(verifyRecording(throughJson(poked)).mismatch.differences[0]).toContain(
    "written to directly",
  );
});

Deno.test("a recording keeps a drawn map, a legend and overrides as they were at the start", () => {
  const map = new Screen(4, 1), player = { maxHp: Infinity };
  [..."@$♣."].forEach((glyph, x) => map.set(x, 0, { glyph, fg: 0x123456 }));
  const game = createGame({
    map,
    player,
    legend: { $: "apple" },
    templates: { apple: { nutrition: 1 } },
  });
  map.set(0, 0, { glyph: "#" });
  player.maxHp = 1;
  const [again] = playRecording(throughJson(game));
  expect([again.hash(), again.player.hp, again.screen().get(2, 0).fg]).toEqual([
    game.hash(),
    Infinity,
    0x123456,
  ]);
});

Deno.test("rewind returns to the very state, near and far, and play goes on from there", () => {
  const game = smallCave(4, { player: { maxHp: 1e6, depletion: 0 } }), hashes = new Map();
  const { player, level } = game, body = player.get(health), turns = heard(game, "turn");
  for (const turn of [0, 7, 511, 512, 513, 1030, 2690, 2699, 2700]) {
    game.until(() => game.turn === turn);
    body.hp--;
    hashes.set(turn, game.hash());
  }
  for (const [turn, hash] of [...hashes].reverse()) {
    game.rewind(game.turn - turn);
    expect([game.turn, game.hash()]).toEqual([turn, hash]);
  }
  expect([game.player === player, game.level === level, body.hp, turns.length]).toEqual([
    true,
    true,
    1e6 - 1,
    2700,
  ]);
  expect(verifyRecording(throughJson(playRandomly(game, 30, 1)))).toEqual({ turns: game.turn });
  expect(() => game.rewind(game.turn + 1)).toThrow(`from 0 to ${game.turn}`);
});

Deno.test("rewind replays a bounded stretch, however long the game", () => {
  let played = 0;
  const rules = extendRules("cave", { actions: { wait: () => (played++, true) } });
  const game = caveWith({ depletion: 0 }, { rules });
  game.wait(60_000);
  for (const [turns, most] of [[1, 512], [400, 512], [5000, 5000]]) {
    played = 0;
    game.rewind(turns);
    expect(played).toBeLessThan(most);
  }
  game.say("Saving.");
  const loaded = loadGame(game.save(), { rules });
  loaded.wait(5);
  played = 0;
  loaded.rewind(2);
  expect([played, loaded.messages]).toEqual([3, ["Saving."]]);
});

Deno.test("rewind refuses rules with hidden state, and entities that it has undone", () => {
  let calls = 0;
  const game = corridor("@F", { rules: extendRules("cave", { damage: () => ++calls }) });
  for (let blow = 0; blow < 2; blow++) game.move("east");
  const hash = game.hash();
  expect(() => game.rewind(1)).toThrow("Cannot rewind: turn 1 plays differently");
  expect(game.hash()).toBe(hash);

  const other = caveWith({});
  other.wait();
  const late = [other.spawn("apple"), other.create("rock")];
  other.save();
  other.rewind(1);
  other.spawn("bat", { x: 3, y: 1 });
  for (const entity of late) {
    expect(() => other.level.place(entity, 2, 1)).toThrow("a rewind went back to before it");
  }
});

Deno.test("looking, and another game in the process, change nothing", () => {
  const alone = playRandomly(smallCave(5), 120, 1), watched = smallCave(5), other = smallCave(5);
  watched.on("turn", () => {
    playRandomly(other, 1, other.turn);
    [watched.screen(), watched.status(), watched.visible(), watched.nearest(), watched.hash()];
    if (watched.turn % 20 === 0) watched.clone().wait(3);
  });
  playRandomly(watched, 120, 1);
  expect([watched.hash(), watched.recording().edits]).toEqual([alone.hash(), []]);
  expect(playRandomly(smallCave(6), 120, 1).hash()).not.toBe(alone.hash());
});

Deno.test("a level's layout depends on the seed and its depth alone", () => {
  const layout = (
    level,
  ) => [
    level.tiles.join(""),
    [...level.creatures, ...level.items].map(({ name, x, y }) => [name, x, y]),
  ];
  const played = smallCave(8);
  played.wait(50);
  played.levelAt(2);
  expect(layout(played.levelAt(3))).toEqual(layout(smallCave(8).levelAt(3)));
  expect(layout(played.levelAt(2))).not.toEqual(layout(played.levelAt(3)));
});

Deno.test("the hash covers state, places, tiles and chance", () => {
  const changes = [
    () => {},
    (game) => game.player.get(health).hp--,
    (game) => game.player.inventory[0].get("edible").bites++,
    (game) => game.level.place(game.player, 2, 1),
    (game) => game.level.setTile(3, 1, "wall"),
    (game) => game.rng.next(),
  ];
  const hashes = changes.map((change) => {
    const game = caveWith({ carrying: ["apple"] });
    change(game);
    return game.hash();
  });
  expect(new Set(hashes).size).toBe(changes.length);
});
