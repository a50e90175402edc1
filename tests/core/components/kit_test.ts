import {
  applyStatus,
  createGame,
  creature,
  defineComponent,
  expect,
  extendRules,
  itemUsed,
  kill,
  loadGame,
  randomTemplateAt,
  verifyRecording,
} from "gridbench";
import { corridor, heard } from "../../support/games.ts";

// Every blow does exactly attack - defence, so that the tests can count.
const rules = extendRules("dungeon", {
  damage: (attacker, target) => attacker.get("battle").attack - target.get("battle").defence,
  templates: { dummy: creature({ health: { maxHp: 50 }, battle: {}, random: false }) },
  legend: { d: "dummy" },
});
const row = (text, options) => corridor(text, { rules, ...options });
const on = (rows, options) => createGame({ rules, map: rows.join("\n"), ...options });
const carrying = (...items) => ({ player: { carrying: items } });
const hpOf = (game, name) => game.entities(name).map((one) => one.get("health").hp);
const fighter = ({ player }) => ({ ...player.get("battle") });

Deno.test("a pursuer closes in a cell a turn, then strikes, but sleeps until it has seen the player", () => {
  const game = row("@...o+.o"), [near, hidden] = game.entities("orc");
  game.wait(3);
  expect([near.x, hidden.x, game.player.hp]).toEqual([2, 8, 40]);
  game.wait();
  expect(game.player.hp).toBe(40 - near.get("battle").attack);
});

Deno.test("a door shut in its face stops a rat, and an orc opens it", () => {
  for (const [glyph, door] of [["r", "door"], ["o", "open door"]]) {
    const game = row(`@'...${glyph}`);
    game.wait();
    expect(game.act({ type: "close" })).toBe(true);
    game.wait(3);
    expect(game.level.tileAt(2, 1).name).toBe(door);
  }
  const blocked = row("@'");
  blocked.spawn("key", { x: 2, y: 1 });
  expect([blocked.act({ type: "close" }), row("@.").act({ type: "close" })]).toEqual([
    false,
    false,
  ]);
});

Deno.test("a hurt kobold runs, and fights once it is cornered", () => {
  const game = row("@k."), [kobold] = game.entities("kobold");
  game.move("east");
  expect([hpOf(game, "kobold"), kobold.x, game.player.hp]).toEqual([[9 - 7], 3, 40]);
  game.move("east");
  expect(game.player.hp).toBe(40 - kobold.get("battle").attack);
});

Deno.test("an archer shoots from its range, and water slows a monster", () => {
  const game = row("@......g"), wet = row("@~~~o");
  game.wait(3);
  expect([game.entities("enemy")[0].x, game.player.hp]).toEqual([6, 40 - 7]);
  wet.wait(3);
  expect(wet.entities("orc")[0].x).toBe(3);
});

Deno.test("a potion heals up to the maximum, and is kept while there is no wound", () => {
  const game = row("@."), uses = heard(game, itemUsed);
  expect(game.use("healing potion")).toBe(false);
  game.player.hp = 20;
  expect([game.use("healing potion"), game.player.hp, uses.length]).toEqual([true, 40, 1]);
  expect(game.messageLog.at(-1)).toEqual({ text: "You regain 20 health.", colour: "lightgreen" });
  expect(game.use("healing potion")).toBe(false);
});

Deno.test("lightning finds the nearest foe in sight and in range, or is not spent", () => {
  const game = row("d..@.d", carrying("lightning scroll"));
  game.use("lightning scroll");
  expect(hpOf(game, "dummy")).toEqual([50, 50 - 20]);
  for (const map of ["@+d", "@......d"]) {
    const other = row(map, carrying("lightning scroll"));
    expect([other.use("lightning scroll"), other.turn]).toEqual([false, 0]);
  }
});

Deno.test("a fireball burns all within two cells, the reader too, but none behind a wall", () => {
  const game = on(["...d..", "...#..", ".@.d.d", "......", ".....d"], carrying("fireball scroll"));
  for (const target of [undefined, { x: 3, y: 1 }, { x: 30, y: 2 }, { x: 1.5, y: 2 }]) {
    expect(game.use("fireball scroll", target)).toBe(false);
  }
  expect(game.use("fireball scroll", { x: 3, y: 2 })).toBe(true);
  expect([...hpOf(game, "dummy"), game.player.hp]).toEqual([50, 34, 34, 50, 40 - 16]);
  expect(verifyRecording(game.recording(), { rules }).mismatch).toBeUndefined();
});

Deno.test("a confused monster mostly fails to strike, until its turns are up", () => {
  const game = row("@o", { player: { maxHp: 500, carrying: ["confusion scroll"] } });
  const blows = heard(game, "attack"), [orc] = game.entities("orc");
  game.use("confusion scroll", orc);
  game.wait(7);
  const confused = blows.length;
  game.wait(8);
  // One of its eight directions leads to the player.
  expect(confused).toBeLessThan(4);
  expect(blows.length - confused).toBe(8);
});

Deno.test("a status lasts its turns, never stacks with itself, and survives a save", () => {
  const game = row("@."), rage = { name: "raging", turns: 3, attack: 4, healing: -2 };
  applyStatus(game, game.player, rage);
  applyStatus(game, game.player, rage);
  game.wait(2);
  for (const copy of [loadGame(game.save(), { rules }), game]) {
    expect(fighter(copy).attack).toBe(7 + 4);
    copy.wait(2);
    expect([fighter(copy).attack, copy.player.hp]).toEqual([7, 40 - 3 * 2]);
  }
  expect(verifyRecording(game.recording(), { rules }).mismatch).toBeUndefined();
});

Deno.test("haste gives the player two goes for a monster's one, and a bite poisons", () => {
  const game = row("@......o", carrying("haste potion"));
  game.use("haste potion");
  game.wait(3);
  expect(game.entities("orc")[0].x).toBe(8 - 2);
  const bitten = row("@s", { templates: { spider: { odds: 1 } } });
  bitten.wait();
  kill(bitten, bitten.entities("spider")[0], "a test");
  bitten.wait(10);
  expect(bitten.player.hp).toBe(40 - 8 - 6);
});

Deno.test("gear counts while it is on, one piece a slot, and comes off when dropped", () => {
  const game = row("@.", carrying("sword", "sword", "mail coat"));
  expect(fighter(game)).toMatchObject({ attack: 5 + 2, defence: 0 });
  game.equip("sword");
  game.equip("mail coat");
  expect(fighter(game)).toMatchObject({ attack: 5 + 5, defence: 3 });
  game.drop("sword");
  expect(fighter(game).attack).toBe(5 + 5);
  game.drop("sword");
  game.equip("mail coat");
  expect(fighter(game)).toMatchObject({ attack: 5, defence: 0 });
});

Deno.test("a monster's gear falls ready to be worn", () => {
  const armed = { inventory: {}, equipment: { wearing: ["axe"] } };
  const game = row("@d", { templates: { dummy: armed } }), [dummy] = game.entities("dummy");
  expect(dummy.get("battle").attack).toBe(1 + 8);
  kill(game, dummy, "a test");
  game.move("east");
  game.pickUp();
  game.equip("axe");
  expect(fighter(game).attack).toBe(5 + 8);
});

Deno.test("each new experience level earns one lesson, which takes no turn", () => {
  const game = row("@d", { templates: { dummy: { maxHp: 1, experience: { worth: 30 } } } });
  const train = () => game.act({ type: "train", choice: "defence" });
  train();
  game.move("east");
  expect(rules.screen.pending(game)).toEqual({ type: "train" });
  train();
  train();
  expect([fighter(game).defence, game.turn, rules.screen.pending(game)]).toEqual([1, 1, undefined]);
});

Deno.test("a goal ends the game when it is picked up, or killed", () => {
  const game = row("@*");
  game.move("east");
  expect(game.over).toBe(false);
  game.pickUp();
  expect([game.ending, game.messages.at(-1)]).toEqual(["victory", "The amulet is yours. You win!"]);
  const duel = row("@r", { templates: { rat: { goal: { ending: "revenge" } } } });
  duel.move("east");
  expect(duel.ending).toBe("revenge");
});

Deno.test("random templates keep to their levels and weights", () => {
  const game = row("@"),
    drawn = Array.from({ length: 800 }, () => randomTemplateAt(game, "creature", 1));
  expect(new Set(drawn)).toEqual(new Set(["rat", "bat", "kobold"]));
  // Bats have 2 of 8: 200, with a standard deviation of 12.
  expect(Math.abs(drawn.filter((name) => name === "bat").length - 200)).toBeLessThan(40);
});

Deno.test("a light tints the cells in sight near it, carried or not", () => {
  const lamp = { kind: "item", light: { tint: "#ff0000", reach: 1 } };
  const game = corridor("@....", { templates: { lamp }, player: { carrying: ["lamp"] } });
  // Floor is #a9a9a9. One cell from the lamp, half of its red is added: 169 × 1.5.
  expect([game.screen().get(2, 1).fg, game.screen().get(3, 1).fg]).toEqual([0xfea9a9, 0xa9a9a9]);
  game.drop("lamp");
  game.travelTo({ x: 4, y: 1 });
  expect([game.screen().get(2, 1).fg, game.screen().get(5, 1).fg]).toEqual([0xfea9a9, 0xa9a9a9]);
});

Deno.test("an item stays on the map out of sight, but one that came there since does not show", () => {
  const game = row(")@......", { player: { radius: 2 } });
  game.travelTo({ x: 8, y: 1 });
  game.spawn("axe", { x: 3, y: 1 });
  expect(game.screen().toText().split("\n")[1]).toBe("#)......@#");
});

Deno.test("mistakes in the kit's templates are named at once", () => {
  const define = (template) => () =>
    row("@", { templates: { odd: { kind: "item", ...template } } });
  expect(define({ usable: { aim: "foe" } })).toThrow('aim must be "self", "nearest" or "cell"');
  expect(define({ usable: { status: { name: "x", turn: 3 } } })).toThrow('Did you mean "turns"?');
  expect(define({ usable: { status: "confused" } })).toThrow("give an object");
  expect(define({ pursuer: { fleeAt: 30 } })).toThrow("fleeAt must be from 0 to 1");
  expect(define({ light: { tint: "yelow" } })).toThrow('Did you mean "yellow"?');
});

Deno.test("a user's own component or field may have the name of one of the kit's", () => {
  const usable = defineComponent({ name: "usable", defaults: { charges: 1, goal: { x: 0 } } });
  const wand = { kind: "item", usable: { charges: 3 }, goal: { x: 5 } };
  const own = extendRules("cave", { components: [usable], templates: { wand } });
  expect({ ...corridor("@", { rules: own }).create("wand").get(usable) })
    .toEqual({ charges: 3, goal: { x: 5 } });

  const game = corridor("@");
  game.player.attach(usable, { charges: 2 });
  expect(() => loadGame(game.save())).toThrow('"usable": a script defined it');
  expect(loadGame(game.save(), { components: [usable] }).player.get(usable).charges).toBe(2);
});
