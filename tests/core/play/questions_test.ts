import { createGame, expect, extendRules, PlaySession, verifyRecording } from "gridbench";
import { keyTable } from "../../../core/play/key_table.ts";
import { nextQuestion } from "../../../core/play/questions.ts";
import wizard from "../../fixtures/rules/wizard.ts";

function playing(options = {}, playOptions = {}) {
  const game = createGame({ rules: wizard, ...options });
  const session = new PlaySession(game, { width: 80, height: 24 }, playOptions);
  const press = (...keys) => {
    for (const key of keys) session.handle({ type: "key", key });
    return session.render().toText();
  };
  /** The display's cell that lies so far from the player's. */
  const beside = (dx, dy) => {
    const rows = press().split("\n"), y = rows.findIndex((row) => row.includes("@"));
    return { x: rows[y].indexOf("@") + dx, y: y + dy };
  };
  const click = (dx, dy) =>
    session.handle({ type: "mouse", action: "press", button: "left", ...beside(dx, dy) });
  return { game, session, press, beside, click, done: () => game.recording().actions };
}

const wizardWith = (changes) => ({ rules: extendRules(wizard, changes) });

Deno.test("a target is asked for only where the chosen item has a range", () => {
  const { press, done } = playing();
  expect(press("z", "b")).toContain("The wand glows.");
  expect(press("z", "a")).toContain("Zap where? You see a rat.");
  expect(press("enter", "z")).toContain("You have nothing to zap.");
  expect(done()).toEqual([
    { type: "zap", item: "light wand" },
    { type: "zap", item: "fire wand", target: { x: 3, y: 2 } },
  ]);
});

Deno.test("a cell beyond the range cannot be chosen, and Escape takes no turn", () => {
  const { press, done } = playing();
  // From (1, 1), the range of 4 reaches (5, 1) but not (5, 2), which is √17 away.
  expect(press("z", "a", "l", "l", "enter")).toContain("Out of reach.");
  press("escape");
  expect(done()).toEqual([]);
  press("z", "a", "l", "l", "k", "enter");
  expect(done()).toEqual([{ type: "zap", item: "fire wand", target: { x: 5, y: 1 } }]);
});

Deno.test("a first click shows a target's area, and a second chooses it", () => {
  const { session, press, beside, click, done } = playing();
  press("z", "a");
  click(3, 0);
  const redAt = (dx, dy) => {
    const { x, y } = beside(dx, dy);
    return session.render().get(x, y).bg >> 16 > 0x60;
  };
  expect([redAt(2, 0), redAt(3, 1), redAt(4, 1), redAt(1, 0)]).toEqual([true, true, false, false]);
  expect(done()).toEqual([]);
  click(3, 0);
  expect(done()[0].target).toEqual({ x: 4, y: 1 });
});

Deno.test("a direction is given by a key that moves, or by a click, and moves nobody", () => {
  const { game, press, click, done } = playing();
  press("K", "p", "ArrowRight", "K");
  click(0, 1);
  expect(done().map(({ direction }) => direction)).toEqual(["east", "south"]);
  expect([game.player.x, game.player.y]).toEqual([1, 1]);
});

Deno.test("questions from a function may depend on earlier answers, and name their fields", () => {
  const pray = (_game, { god }) => [
    { for: "choice", field: "god", choices: ["Sun", "Moon"] },
    { for: "choice", choices: god === "Moon" ? ["sleep"] : ["warmth"] },
  ];
  const { press, done } = playing(wizardWith({ asks: { pray } }));
  expect(press("p", "b")).toContain("a sleep");
  press("a");
  expect(done()).toEqual([{ type: "pray", god: "Moon", choice: "sleep" }]);
});

Deno.test("every cell in range is an answer, and no other", () => {
  const game = createGame({ rules: wizard });
  const { options } = nextQuestion(game, { type: "zap", item: "fire wand" })!;
  // The map's four rows, cut off at its left edge: x reaches 4, 5, 4 and 4.
  expect(options).toHaveLength(5 + 6 + 5 + 5);
});

Deno.test("an item's window has a button for each action that asks for it", () => {
  const screen = { label: (item) => `${item.name}, charged`, describe: () => "It [[b:red]] hums." };
  const { press } = playing(wizardWith({ screen }));
  expect(press("i")).toContain("fire wand, charged");
  expect(press("a")).toMatch(/It \[\[b:red]] hums\.[^]*Zap.*Back/);
  expect(press("enter")).toContain("Zap where?");
});

Deno.test("a pending action is asked for until it is answered", () => {
  const pending = (game) => game.turn === 1 ? { type: "pray" } : undefined;
  const { press, done } = playing(wizardWith({ screen: { pending } }));
  expect(press(".")).toContain("Pray for what?");
  expect(press("escape")).not.toContain("Pray for what?");
  expect(press("l")).toContain("Pray for what?");
  press("a", "l");
  expect(done().map(({ type }) => type)).toEqual(["wait", "pray", "move"]);
});

Deno.test("rules draw their own status line and overlay, and colour their messages", () => {
  const { session, press } = playing(wizardWith({
    screen: {
      statusLine: (game) => `[[f:red]]Mana ${10 - game.turn}`,
      draw: (screen) => screen.print(0, 10, "overlay"),
      messageColour: (text) => text.includes("pray") ? "#123456" : undefined,
    },
  }));
  const rows = press("p", "a").split("\n");
  expect([rows[23].trim(), rows[10].slice(0, 7)]).toEqual(["Mana 9", "overlay"]);
  expect(session.render().get(1, 0).fg).toBe(0x123456);
  const y = press("z", "b").split("\n").findIndex((row) => row.includes("The wand glows."));
  expect(session.render().get(1, y).fg).toBe(0xffa500);
});

Deno.test("help is made of the game's own keys, and a freed key is gone", () => {
  const keys = { "h": null, "ArrowLeft": null, "m": null, "F2": { command: "messages" } };
  const { game, press } = playing(wizardWith({ keys, screen: { help: "Good [[f:red]]luck." } }));
  const help = press("?");
  for (const line of [/z +zap a wand/, /K +kick/, /F2 +earlier/, /Good luck\./, /Rid the tower/]) {
    expect(help).toMatch(line);
  }
  expect(["h", "left", "m"].filter((key) => keyTable(game).has(key))).toEqual([]);
});

Deno.test("an error in the rules is shown, and the game and its recording go on", () => {
  const errors = [], { game, press } = playing({}, { onError: (error) => errors.push(error) });
  expect(press("!")).toContain("Error: a bug in the rules");
  press("l");
  expect([errors.length, game.player.x]).toEqual([1, 2]);
  expect(verifyRecording(game.recording(), { rules: wizard })).toEqual({ turns: 1 });
});

Deno.test("an error in what the rules draw is shown, and ends no game", () => {
  const statusLine = (game) => game.turn === 1 ? game.nothing.here : "fine";
  const errors = [];
  const { press } = playing(wizardWith({ screen: { statusLine } }), {
    onError: (error) => errors.push(error),
  });
  expect(press(".")).toContain("Error: Cannot read properties of undefined");
  expect(press(".")).toContain("fine");
  expect(errors).toHaveLength(1);
});

Deno.test("looking and clicking name a cell, and take no turn", () => {
  const { game, press, click } = playing();
  expect(press(";", "tab")).toContain("You see a rat.");
  expect(press("k")).toContain("You see: wall.");
  press("escape");
  click(0, 0);
  expect([press().includes("You see yourself."), game.turn]).toEqual([true, 0]);
});

Deno.test("> walks to stairs that are known and takes them, and is refused where none are", () => {
  const map = "#########\n#@.....>#\n#########";
  const known = playing({ rules: "cave", map, player: { sight: { radius: 9 } } });
  expect(known.press(">")).toContain("There are stairs down here.");
  known.press(">");
  expect(known.done().at(-1)).toEqual({ type: "descend" });
  const unknown = playing({ rules: "cave", map, player: { sight: { radius: 2 } } });
  expect(unknown.press(">")).toContain("There are no stairs down here.");
  expect(unknown.game.player.x).toBe(1);
});

Deno.test("with eight ways, yubn move and their capitals run", () => {
  const map = "######\n#@...#\n#....#\n#....#\n#....#\n######";
  const { game, press } = playing({ rules: "cave", map, settings: { ways: 8 } });
  press("N", "y");
  expect([game.player.x, game.player.y, game.turn]).toEqual([3, 3, 4]);
});
