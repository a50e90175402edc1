import {
  experience,
  foodConsumer,
  type Game,
  health,
  type Rules,
  standardActions,
  type Status,
} from "../../api.ts";
import { spreader, wanderer } from "./actors.ts";
import { caveBot } from "./bot.ts";
import { moveOrDig } from "./digging.ts";
import { watchForGoal } from "./goal.ts";
import { generate, settings } from "./levels.ts";
import { legend, templates, tiles } from "./things.ts";

const { pickUp, drop, eat, wait, ascend, descend } = standardActions;

/** Six levels of caves, with hunger, food and corpses. */
export const cave: Rules = {
  name: "cave",
  tiles,
  templates,
  legend,
  settings,
  components: [wanderer, spreader],
  actions: { move: moveOrDig, pickUp, drop, eat, wait, ascend, descend },
  systems: [watchForGoal],
  generate,
  status,
  bot: caveBot,
  screen: {
    aim: "Go down through the caves. Eat before you starve, but never past full. " +
      "Move into a creature to attack it, and into a wall to dig.",
  },
};

function status({ player }: Game): Status[] {
  const body = player.find(health), stomach = player.find(foodConsumer);
  const learning = player.find(experience), statuses: Status[] = [];
  if (body) statuses.push({ label: "Health", value: body.hp, max: body.maxHp });
  statuses.push({ label: "Level", value: player.depth });
  if (learning) statuses.push({ label: "Experience", value: learning.level });
  if (stomach) {
    const { fullness: value, hunger: text } = player;
    statuses.push({ label: "Hunger", value, max: stomach.maxFullness, text });
  }
  return statuses;
}
