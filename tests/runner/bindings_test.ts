import { adalight, bind, expect } from "gridbench";
import { Bench } from "../../runner/bench.ts";
import { openBoard, pulses, traceOf } from "../support/board.ts";

const bench = () => new Bench({ seed: 1, device: "uno" });
const ROOM = "#######\n#@....#\n#######";

Deno.test("a value follows the game onto a pin, through its ranges, until unbound", async () => {
  await using board = await openBoard();
  const game = bench().game({ map: ROOM }), lamp = board.pwm(3), needle = board.servo(9);
  const unbind = bind.level(game, lamp, () => game.turn / 10);
  bind.level(game, needle, () => game.turn, { from: [2, 6], to: [180, 0] });
  expect(needle.state.angle).toBe(180);
  game.wait(7);
  game.rewind(3);
  expect((await board.capture(9, "45ms")).high.max).toBeCloseTo(1472e-6, 5);
  unbind();
  game.wait(20);
  expect((await board.capture(3, "10ms")).duty).toBeCloseTo(0.4, 2);
  expect(needle.state.angle).toBe(0);
  expect(() => bind.level(game, lamp, () => 0, { from: [1, 1] })).toThrow("two different numbers");
});

Deno.test("an event about the player pulses a relay, and one about others does not", async () => {
  await using board = await openBoard();
  const game = bench().game({ map: ROOM }), buzzer = board.haptic(6);
  bind.pulse(game, "move", board.relay(7), { duration: "10ms" });
  bind.pulse(game, "turn", buzzer, { pattern: "alarm", when: ({ turn }) => turn === 2 });
  const { channels } = await traceOf(board, [7], "100ms", () => {
    game.move("east");
    expect(buzzer.state.pattern).toBe(null);
    game.emit("move", { entity: game.create("apple"), fromX: 0, fromY: 0 });
    game.move("east");
  });
  expect(pulses(channels[0]).map(({ width }) => width.toFixed(3))).toEqual(["0.010", "0.010"]);
  expect(buzzer.state.pattern).toBe("alarm");
  expect(() => bind.pulse(game, "hurt", buzzer, { pattern: "alram" })).toThrow("alarm");
});

Deno.test("a button moves the hero, and a matrix follows", async () => {
  await using board = await openBoard();
  const game = bench().game({ map: ROOM }), east = board.button(4), west = board.button(7);
  const leds = board.leds(2, { width: 7, height: 3 }), hero = game.screen().get(1, 1).fg;
  bind.move(game, { east, west });
  bind.screen(game, leds);
  for (let i = 0; i < 3; i++) east.simulatePress();
  await board.flush();
  west.simulatePress();
  await board.flush();
  expect([game.player.x, game.turn]).toEqual([3, 4]);
  expect(leds.state.pixels.slice(8, 13).map((pixel) => +(pixel === hero))).toEqual([0, 0, 1, 0, 0]);
  expect(() => bind.move(game, { left: west })).toThrow('"left"');
});

Deno.test("Adalight sends its header and RGB, and darkness when the scenario ends", async () => {
  const own = bench(), sent: number[][] = [];
  own.events.on("link", (link) => {
    const write = link.write.bind(link);
    link.write = (bytes) => (sent.push([...bytes]), write(bytes));
  });
  const leds = await adalight(own, "loop", {
    width: 100,
    height: 3,
    serpentine: true,
    brightness: 1,
    boot: 0,
  });
  leds.fill(0x010203);
  leds.set(0, 1, 0xa0b0c0);
  await leds.flush();
  await own.close();
  // 300 LEDs less one is 0x012B, and 0x01 ^ 0x2B ^ 0x55 is 0x7F.
  const header = [0x41, 0x64, 0x61, 0x01, 0x2b, 0x7f];
  expect(sent).toEqual([
    [...header, ...new Array(300).fill([1, 2, 3]).with(199, [0xa0, 0xb0, 0xc0]).flat()],
    [...header, ...new Array(900).fill(0)],
  ]);
});

Deno.test("a bench announces Adalight LEDs, and darkens them at once before an exit", async () => {
  const own = bench(), sent: number[][] = [], seen = [];
  own.events.on("link", (link) => {
    const write = link.write.bind(link);
    link.write = (bytes) => (sent.push([...bytes.slice(6)]), write(bytes));
  });
  own.events.on("channel", (leds) => leds.onChange(() => seen.push(leds.state.pixels[0])));
  const leds = await adalight(own, "loop", { width: 1, brightness: 1, boot: 0 });
  leds.fill(0x010203);
  await leds.flush();
  own.makeSafe();
  expect([sent, seen]).toEqual([[[1, 2, 3], [0, 0, 0]], [0x010203, 0]]);
  await own.close();
});

Deno.test("a binding to the wrong thing is refused when it is made", async () => {
  const own = bench(), game = own.game(), lamp = (await own.lazyBoard()).pwm(9);
  expect(() => bind.pulse(game, "turn", lamp)).toThrow('Cannot bind "pwm 9": give a digital');
  expect(() => bind.level(game, lamp, 5)).toThrow("Cannot bind 5: give a function");
  expect(() => bind.move(game, { east: 2 })).toThrow("give a board.button");
  expect(() => bind.screen(game, lamp)).toThrow("give LEDs");
  await own.close();
});
