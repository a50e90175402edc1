import { createGame, expect } from "gridbench";
import { PlayerSeat } from "../../../web/live/script/player_seat.ts";
import wizard from "../../fixtures/rules/wizard.ts";

function seated() {
  const game = createGame({ rules: wizard }), errors = [];
  return { game, errors, seat: new PlayerSeat(game, (error) => errors.push(error.message)) };
}

Deno.test("a page's action is asked about, at the page's width, and a click answers", () => {
  const { game, seat } = seated();
  seat.obey({ type: "act", action: { type: "pray" } });
  seat.obey({ type: "resize", columns: 45 });
  const { width, rows } = seat.view.screen!;
  seat.obey({ type: "click", x: 22, y: rows.findIndex((row) => row.includes("a long life")) });
  expect([width, seat.view.screen, game.messages]).toEqual([45, null, ["You pray for life."]]);
});

Deno.test("a key or an action that the rules lack is answered, and takes no turn", () => {
  const { game, errors, seat } = seated();
  seat.obey({ type: "key", key: "Z" });
  expect(seat.view.notes).toEqual([expect.stringContaining("That key does nothing here.")]);
  seat.obey({ type: "act", action: { type: "fly" } });
  expect([errors, game.turn]).toEqual([[expect.stringContaining('the action "fly"')], 0]);
});
