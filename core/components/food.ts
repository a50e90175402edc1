import { defineComponent } from "../engine/component.ts";
import type { Entity } from "../engine/entity.ts";
import type { Game } from "../engine/game.ts";
import { kill } from "./health.ts";

export type Hunger = "Starving" | "Hungry" | "Not Hungry" | "Full" | "Oversatiated";

interface Stomach {
  fullness: number;
  maxFullness: number;
  /** Lost at the end of each turn. */
  depletion: number;
}

export const foodConsumer = defineComponent<Stomach>({
  name: "foodConsumer",
  defaults: { fullness: 500, maxFullness: 1000, depletion: 1 },
  endTurn: (owner, { depletion }, game) => changeFullness(game, owner, -depletion),
});

/** `nutrition` is for one bite. */
export const edible = defineComponent({ name: "edible", defaults: { nutrition: 0, bites: 1 } });

export function hungerOf({ fullness, maxFullness }: Stomach): Hunger {
  const percent = fullness * 100;
  if (percent <= 5 * maxFullness) return "Starving";
  if (percent <= 25 * maxFullness) return "Hungry";
  if (percent >= 95 * maxFullness) return "Oversatiated";
  return percent >= 75 * maxFullness ? "Full" : "Not Hungry";
}

export function changeFullness(game: Game, entity: Entity, amount: number): void {
  const stomach = entity.get(foodConsumer);
  const from = hungerOf(stomach);
  stomach.fullness += amount;
  const to = hungerOf(stomach);
  if (to !== from) game.emit("hunger", { entity, from, to });
  if (stomach.fullness <= 0) kill(game, entity, "starvation");
  else if (stomach.fullness > stomach.maxFullness) kill(game, entity, "choking");
}
