import { type Action, bump, type Game, type Rules, stepOf } from "../../api.ts";
import { breakable, chaser } from "./actors.ts";
import { scavengerBot } from "./bot.ts";
import { generate, settings } from "./levels.ts";
import { legend, templates, tiles } from "./things.ts";

/** One small board after another, for as long as the food lasts. */
export const scavenger: Rules = {
  name: "scavenger",
  tiles,
  templates,
  legend,
  settings,
  components: [chaser, breakable],
  actions: { move, wait: () => true },
  generate,
  endless: true,
  status: ({ player }) => [
    { label: "Level", value: player.depth },
    { label: "Food", value: player.food },
  ],
  bot: scavengerBot,
  screen: {
    aim:
      "Reach the exit > of each level. Every turn costs one food, and an enemy's hit takes more. " +
      "Move into a + to chop it down.",
  },
};

function move(game: Game, { direction }: Action): boolean {
  const { level, player } = game;
  const [dx, dy] = stepOf(direction);
  const x = player.x + dx, y = player.y + dy;
  if (!level.isFree(x, y)) {
    const target = level.creatureAt(x, y), answer = target && bump(game, player, target);
    if (answer !== undefined) return answer;
    game.say(`The ${(target ?? level.tileAt(x, y))?.name ?? "edge"} is in the way.`);
    return false;
  }
  game.step(player, x, y);
  const next = player.alive && level.tileAt(x, y)!.name === "exit" && game.levelAt(level.depth + 1);
  if (next) {
    game.say(`You reach level ${next.depth}.`);
    game.enter(next);
  }
  return true;
}
