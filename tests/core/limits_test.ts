// Two rules that a game could lose without any other test noticing.
import { expect, heal, health } from "gridbench";
import { caveWith, corridor } from "../support/games.ts";

Deno.test("sight follows a tile that changes while the player stands still", () => {
  const game = corridor("@...");
  expect(game.sees(4, 1)).toBe(true);
  game.level.setTile(2, 1, "wall");
  expect(game.sees(4, 1)).toBe(false);
  game.level.setTile(2, 1, "floor");
  expect(game.sees(4, 1)).toBe(true);
});

Deno.test("healing stops at maxHp", () => {
  const { player } = caveWith({ hp: 5, maxHp: 12 });
  heal(player, 4);
  expect(player.get(health).hp).toBe(9);
  heal(player, 4);
  expect(player.get(health).hp).toBe(12);
});
