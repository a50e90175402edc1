// A WS2812 matrix on pin 6 mirrors the cells around the hero, one an LED.
import { bind, decodeWs2812, expect, scenario } from "gridbench";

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
  const { frames: [sent], errors } = decodeWs2812(await traced);

  expect(matrix.state.pixels[1 * 5 + 2]).toBe(0xffffff); // The hero, now in the middle.
  bench.snapshot("each picture", matrix);
  expect(errors).toEqual([]);
  expect(sent.colours[7]).toBe(0x404040); // On the wire it is white at a quarter's brightness.
  bench.measure("LEDs on the wire", sent.colours.length, { min: 15, max: 15 });
});
