import { toAnsi } from "../../core/console/ansi.ts";
import { botFor } from "../../core/mod.ts";

import type { Scenario } from "../../runner/run_scenario.ts";
import { colourDepth } from "../../terminal/colour_depth.ts";
import { checkLink, checkPwm } from "./checks.ts";
import { LAMP_PIN, wire } from "./wiring.ts";

const TURNS = 400;

/** A bot plays the cave while the outputs follow it. Unwatched, it takes ten turns at a time. */
export function demo({ watched }: { watched: boolean }): Scenario {
  return {
    name: "a hero explores the cave",
    reproduce: "demo --once",
    // Its work is fixed, and a slow machine may take as long as it needs.
    timeoutSeconds: 0,
    async body(bench) {
      await checkLink(bench);
      await checkPwm(bench);
      const game = bench.game({ rules: "cave" });
      const board = await bench.board();
      wire(game, board);
      let blows = 0, meals = 0;
      game.on("attack", () => blows++);
      game.on("eat", () => meals++);

      const bot = botFor(game);
      for (let action = 0; action < TURNS && !game.over; action++) {
        game.act(bot(game));
        if (watched || action % 10 === 0) await bench.sleep("50ms");
      }

      const { fullness, hp, hunger } = game.player;
      const { duty } = await board.capture(LAMP_PIN, "100ms");
      bench.measure("lamp duty", duty, { near: fullness / 1000, within: 0.005 });
      console.log(toAnsi(game.screen(), colourDepth()));
      console.log(
        `Turn ${game.turn}: ${hp} hp, ${hunger}, ${blows} blows, ${meals} bites eaten.\n`,
      );
    },
  };
}
