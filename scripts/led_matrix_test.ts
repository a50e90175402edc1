// A WS2812 matrix on pin 6 mirrors the cells around the hero, one an LED.
import { bind, expect, scenario } from "gridbench";

scenario("the matrix mirrors the room", async (bench) => {
  const game = bench.game({
    map: `
    #####
    #@.%#
    #####`,
  });
  const board = await bench.board();
  const matrix = board.leds(6, { name: "matrix", width: 5, height: 3, serpentine: true });
  bind.screen(game, matrix);
  await board.flush();

  const traced = board.trace(6, "40ms");
  game.move("east");
  const { channels: [{ edges }] } = await traced;

  expect(matrix.state.pixels[1 * 5 + 2]).toBe(0xffffff); // The hero, now in the middle.
  bench.snapshot("each picture", matrix);
  // Each of the 15 LEDs takes 24 bits, and each bit is one pulse.
  bench.measure("bits on the wire", edges.length / 2, { min: 360, max: 360 });
});
