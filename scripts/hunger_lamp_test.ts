// A lamp on pin 9 follows the hero's fullness, and the pin's own edges prove it.
import { expect, scenario } from "gridbench";

scenario("the lamp dims as the hero starves", async (bench) => {
  const game = bench.game({
    rules: "cave",
    map: `
    #####
    #@%.#
    #####`,
  });
  const board = await bench.board();
  const lamp = board.pwm(9, { name: "lamp" });
  game.on("turn", () => lamp.set(game.player.fullness / 1000));

  game.wait(250);
  expect(game.player.hunger).toBe("Hungry");

  const wave = await board.capture(9, "100ms");
  bench.measure("lamp duty", wave.duty, { near: 0.25, within: "2%" });
  bench.measure("lamp frequency", wave.frequency, { min: 485, max: 495, unit: "Hz" });
});
