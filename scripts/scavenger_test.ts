// Under the scavenger rules, food starts at 100 and each turn costs 1.
import { botFor, expect, scenario, verifyRecording } from "gridbench";

scenario("a scavenger eats, chops through a wall and reaches the exit", (bench) => {
  const game = bench.game({
    rules: "scavenger",
    map: `
    ########
    #@%!+.>#
    ########`,
  });
  game.move("east");
  game.move("east");
  expect(game.player.food).toBe(100 + 10 + 20 - 2);

  for (let chop = 1; chop <= 3; chop++) game.move("east");
  expect(game.player.x).toBe(3);

  for (let step = 1; step <= 3; step++) game.move("east");
  expect(game.level.depth).toBe(2);
});

scenario("the bot's run replays from its recording", (bench) => {
  const game = bench.game({ rules: "scavenger" });
  game.until(() => game.over, 5000, botFor(game));

  bench.measure("level reached", game.level.depth, { min: 2, better: "higher" });
  expect(verifyRecording(game.recording())).toEqual({ turns: game.turn });
});
