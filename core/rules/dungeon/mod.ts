import {
  battle,
  experience,
  foodConsumer,
  type Game,
  health,
  type Rules,
  standardActions,
  standardControls,
  type Status,
  statuses,
} from "../../api.ts";
import { dungeonBot } from "./bot.ts";
import { generate } from "./levels.ts";
import { settings } from "./settings.ts";
import { legend, templates, tiles } from "./things.ts";

/** Five levels of rooms, monsters, scrolls and gear. It has no component or action of its own. */
export const dungeon: Rules = {
  name: "dungeon",
  tiles,
  templates,
  legend,
  settings,
  actions: standardActions,
  ...standardControls,
  screen: {
    ...standardControls.screen,
    aim: "Take the amulet from the dragon on the lowest level. " +
      "Wounds do not heal by themselves, so fight in doorways and spend your scrolls.",
  },
  pointsForLevel: (level) => 15 * level * (level - 1),
  generate,
  status,
  bot: dungeonBot,
};

function status({ player }: Game): Status[] {
  const body = player.find(health), fighter = player.find(battle);
  const learning = player.find(experience), stomach = player.find(foodConsumer);
  return [
    body && { label: "Health", value: body.hp, max: body.maxHp },
    { label: "Level", value: player.depth },
    fighter && { label: "Atk", value: fighter.attack },
    fighter && { label: "Def", value: fighter.defence },
    learning && { label: "Exp", value: learning.level },
    stomach &&
    { label: "Hunger", value: stomach.fullness, max: stomach.maxFullness, text: player.hunger },
    ...player.find(statuses)?.active.map(({ name, turns }) => ({ label: name, value: turns })) ??
      [],
  ].filter((entry) => entry !== undefined);
}
