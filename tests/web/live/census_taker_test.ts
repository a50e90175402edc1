import { createGame, expect } from "gridbench";
import { GameCamera } from "../../../components/live/game_camera.ts";
import { Timeline } from "../../../web/live/hub/timeline.ts";
import { CensusTaker } from "../../../web/live/script/census_taker.ts";

function follow(game) {
  const camera = new GameCamera(game), taker = new CensusTaker(), timeline = new Timeline();
  const view = camera.view();
  const snap = (key = `${game.turn}`) => {
    const rest = { game: null, whole: null, channels: [], epoch: 1, boardTime: null };
    timeline.add({ ...rest, key, view, census: taker.take(game) });
    return timeline.last;
  };
  return { camera, timeline, snap };
}

Deno.test("each cell of an earlier turn is as the inspector showed it then", () => {
  const game = createGame({ seed: 3 }), { camera, timeline, snap } = follow(game);
  const seen = new Map();
  for (let turn = 0; turn < 60 && !game.over; turn++) {
    snap();
    const cells = [...game.level.creatures, game.player].map(({ x, y }) => [x, y]);
    cells.push([game.player.x + 1, game.player.y], [game.player.x, game.player.y - 1]);
    seen.set(snap(), cells.map(([x, y]) => camera.inspect(x, y)));
    game.move(["east", "east", "north", "west", "south"][turn % 5]);
  }
  expect(seen.size).toBeGreaterThan(20);
  for (const [moment, cells] of seen) {
    expect(cells.map(({ x, y }) => timeline.inspect(moment, x, y))).toEqual(cells);
  }
});

Deno.test("what has not changed since a dropped moment can still be inspected", () => {
  const game = createGame({ map: "#@..#" }), { timeline, snap } = follow(game);
  game.spawn("rock", { x: 3, y: 0 });
  for (let moment = 0; moment < 2100; moment++) snap(`${moment}`);
  expect(timeline.first).toBe(100);
  expect(timeline.inspect(100, 3, 0)).toMatchObject({
    tile: "floor",
    entities: [{ name: "rock" }],
  });
  expect(timeline.inspect(100, 5, 0).tile).toBe(null);
});

Deno.test("on a level too large to show whole, the cells in view are kept", () => {
  const rows = Array.from({ length: 300 }, (_, y) => ".".repeat(299) + (y === 200 ? "@" : "."));
  const game = createGame({ map: rows.join("\n") }), { timeline, snap } = follow(game);
  const before = snap();
  game.move("west");
  game.level.setTile(299, 200, "wall");
  const after = snap();
  expect(timeline.inspect(before, 299, 200))
    .toMatchObject({ tile: "floor", entities: [{ name: game.player.name }] });
  expect(timeline.inspect(after, 299, 200)).toMatchObject({ tile: "wall", entities: [] });
});
