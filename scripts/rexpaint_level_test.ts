// A level drawn in REXPaint. Its box-drawing glyphs are walls; the rest follows the cave's legend.
import { expect, loadMap, scenario } from "gridbench";

const map = await loadMap(new URL("./levels/cellar.xp", import.meta.url));

scenario("the cellar holds what was drawn", (bench) => {
  const game = bench.game({ map });
  const items = game.entities("item").map(({ name }) => name);
  expect(items.sort()).toEqual(["apple", "apple", "melon", "rock"]);
  bench.snapshot("the first room", game);
});

scenario("the cellar's nearest apple is four steps away", (bench) => {
  const game = bench.game({ map });
  expect(game.travelTo("apple")).toBe(true);
  expect(game.turn).toBe(4);
});
