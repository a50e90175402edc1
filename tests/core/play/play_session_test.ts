import { botFor, createGame, expect, playRecording, verifyRecording } from "gridbench";
import { PlaySession } from "../../../core/play/play_session.ts";
import { ReplaySession } from "../../../core/play/replay_session.ts";

const SIZE = { width: 80, height: 24 };
const ROOM = "#########\n#@......#\n#########";

function playing(options = {}, save = () => {}) {
  const game = createGame({ map: ROOM, ...options });
  const session = new PlaySession(game, SIZE, {
    file: { path: "a.save.json", wanted: true, save },
  });
  /** Presses keys, and returns the screen. */
  const press = (...keys) => {
    for (const key of keys) session.handle({ type: "key", key });
    return session.render().toText();
  };
  return { game, session, press };
}

const names = (items) => items.map(({ name }) => name);

Deno.test("arrows and hjkl move, and the status line has hunger at its right", () => {
  const { game, press } = playing({ player: { fullness: 254 } });
  const status = press("right", "l", "h", ".").split("\n")[23];
  expect(game.player.x).toBe(2);
  expect(status).toMatch(/^ Health 40\/40 .* Level 1 +Turn 4 .* {2}Hungry $/);
});

Deno.test("the eat screen lists only food, and a message takes the place of an empty list", () => {
  const { game, press } = playing({ player: { carrying: ["rock", "apple"] } });
  const screen = press("e");
  expect(screen).toContain("> a % an apple");
  expect(screen).not.toContain("rock");
  expect(press("a")).toContain("You eat the apple.");
  expect(press("e")).toContain("You have nothing to eat.");
  expect([game.player.fullness, game.turn]).toEqual([500 + 50 - 1, 1]);
});

Deno.test("a list acts on the very item that was chosen, and Escape takes no turn", () => {
  const { game, press } = playing({ player: { carrying: ["melon", "melon"] } });
  press("e", "a", "d", "escape", "i", "alt+d", "down", "enter");
  expect([names(game.player.inventory), game.turn]).toEqual([["partly eaten melon"], 2]);
});

Deno.test("several things on a cell open a checklist, which stops at a full pack", () => {
  const { game, press } = playing({ player: { slots: 2 } });
  for (const name of ["apple", "rock", "melon", "corpse"]) game.spawn(name, { x: 2, y: 1 });
  expect(press("l")).toContain("You see 4 things here.");
  expect(press(",", "a", "c", "d")).toContain("[x] % a melon");
  expect(press("enter")).toContain("Your pack is full.");
  expect(names(game.player.inventory)).toEqual(["apple", "melon"]);
});

Deno.test("the inventory's items and buttons take clicks", () => {
  const { game, session, press } = playing({ player: { carrying: ["apple", "rock"] } });
  const click = (text) => {
    const rows = press().split("\n"), y = rows.findIndex((row) => row.includes(text));
    session.handle({ type: "mouse", action: "press", button: "left", x: rows[y].indexOf(text), y });
  };
  expect(press("i")).toContain("Inventory 2/22");
  click("a rock");
  click("Drop");
  expect(names(game.player.inventory)).toEqual(["apple"]);
});

Deno.test("a name is text in lists, titles, messages and help", () => {
  const name = "[[f:nope]]\\";
  const { game, press } = playing({
    templates: { [name]: { kind: "item", glyph: "[", edible: {} } },
  });
  game.spawn(name, { x: 2, y: 1 });
  for (const keys of [["l"], [","], ["i"], ["a"], ["escape", "m"], ["escape", "?"]]) {
    expect(press(...keys)).toContain(name);
  }
});

Deno.test("running stops at a wall without digging, and on an item", () => {
  const { game, press } = playing({ map: "#########\n#@..*..##\n#########" });
  press("L");
  expect(game.player.x).toBe(4);
  press("L", "L");
  expect([game.player.x, game.turn]).toEqual([6, 5]);
});

Deno.test("help offers only the keys that the rules have, and a player's own come first", () => {
  expect(playing().press("?")).toMatch(/e +eat[^]*B +bat/);
  const { game, press } = playing({
    rules: "scavenger",
    player: { input: { keys: { q: { type: "wait" } } } },
  });
  expect(press("?")).not.toMatch(/e +eat|inventory/);
  expect(press("escape", "e", "i", "q").split("\n")[23]).toMatch(/Food 99 $/);
  expect(game.turn).toBe(1);
});

Deno.test("a save that fails keeps the game open", () => {
  const { session, press } = playing({}, () => {
    throw new Error("Cannot write a.save.json: the disk is full");
  });
  expect(press("q")).toContain("the disk is full");
  expect(session.finished).toBe(false);
  press("Q");
  expect(session.finished).toBe(true);
});

Deno.test("a death is shown with its cause, and then q leaves", () => {
  const { session, press } = playing({ player: { fullness: 1 } });
  expect(press(".")).toContain("You died on level 1, after 1 turn. Cause: starvation.");
  press("l", "q");
  expect(session.finished).toBe(true);
});

Deno.test("every screen can be drawn at any size, and play leaves no edits in the recording", () => {
  const { game, session, press } = playing({
    map: undefined,
    player: { carrying: ["apple", "rock"] },
  });
  for (const keys of [["x"], ["?"], ["i"], ["i", "a"], ["e"], ["S"], ["m"]]) {
    press(...keys);
    for (const [width, height] of [[1, 1], [2, 9], [7, 3], [30, 8], [200, 60]]) {
      session.handle({ type: "resize", width, height });
      expect(session.render()).toMatchObject({ width, height });
    }
    press("escape");
  }
  expect(game.recording().edits).toEqual([]);
  expect(verifyRecording(game.recording())).toEqual({ turns: game.turn });
});

Deno.test("a replay runs at its speed, pauses, steps both ways and ends by itself", () => {
  const game = createGame({ rules: "scavenger" });
  game.until(() => game.turn === 12, 100, botFor(game));
  const recording = game.recording(),
    session = new ReplaySession(() => playRecording(recording), 12, 10);
  const press = (key) => session.handle({ type: "key", key });
  session.tick(0.5);
  press(" ");
  session.tick(9);
  expect(session.render(SIZE).toText()).toMatch(/paused +action 5\/12/);
  ["left", "left", "right"].forEach(press);
  expect(session.game.turn).toBe(4);
  [" ", "+"].forEach(press);
  session.tick(0.45);
  expect([session.game.hash(), session.finished]).toEqual([game.hash(), false]);
  session.tick(1.1);
  expect(session.finished).toBe(true);
});

Deno.test("exploring takes one step a key while a monster that hunts the player is in sight", () => {
  const { game, press } = playing({ rules: "dungeon", map: "o......@" + ".".repeat(30) });
  press("x");
  expect(game.turn).toBe(1);
});
