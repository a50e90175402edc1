import { numberFrom } from "../../base/checks.ts";
import { checkEntity, checkGame } from "../engine/arguments.ts";
import { atLeast, type Component, defineComponent } from "../engine/component.ts";
import type { Entity } from "../engine/entity.ts";
import type { Game } from "../engine/faces.ts";
import { kill } from "./health.ts";

/** How full an entity is, in the words of the status line. */
export type Hunger = "Starving" | "Hungry" | "Not Hungry" | "Full" | "Oversatiated";

/** The state of `foodConsumer`. */
export interface Stomach {
  /** What is left of all that was eaten. At 0 its owner starves. */
  fullness: number;
  /** Eating past this chokes its owner. */
  maxFullness: number;
  /** Lost at the end of each turn. */
  depletion: number;
  /** "Starving" at this share of `maxFullness`, and below. */
  starvingAt: number;
  /** "Hungry" at this share, and below. */
  hungryAt: number;
  /** "Full" at this share, and above. */
  fullAt: number;
  /** "Oversatiated" at this share, and above. */
  oversatiatedAt: number;
}

/** Grows hungry, starves at 0 and chokes past the maximum. */
export const foodConsumer: Component<Stomach> = defineComponent<Stomach>({
  name: "foodConsumer",
  defaults: {
    fullness: 500,
    maxFullness: 1000,
    depletion: 1,
    starvingAt: 0.05,
    hungryAt: 0.25,
    fullAt: 0.75,
    oversatiatedAt: 0.95,
  },
  check: ({ fullness, maxFullness }) =>
    fullness > maxFullness
      ? `fullness (${fullness}) must not be above maxFullness (${maxFullness})`
      : atLeast(0, { fullness }),
  endTurn: (owner, { depletion }, game) => changeFullness(game, owner, -depletion),
});

/** `nutrition` is for one bite. */
export const edible: Component<{ nutrition: number; bites: number }> = defineComponent({
  name: "edible",
  defaults: { nutrition: 0, bites: 1 },
  check: ({ bites }) => atLeast(0, { bites }),
});

/** For reading only: it skips the view that reports writes, as this runs several times a turn. */
export function stomachOf(entity: Entity): Readonly<Stomach> {
  return entity.slotOf(foodConsumer)?.state as Stomach | undefined ?? entity.get(foodConsumer);
}

export function hungerOf(entity: Entity): Hunger {
  const stomach = stomachOf(entity), share = stomach.fullness / stomach.maxFullness;
  if (share <= stomach.starvingAt) return "Starving";
  if (share <= stomach.hungryAt) return "Hungry";
  if (share >= stomach.oversatiatedAt) return "Oversatiated";
  return share >= stomach.fullAt ? "Full" : "Not Hungry";
}

/** Feeds an entity or starves it. At 0, or past its maximum, it dies. */
export function changeFullness(game: Game, entity: Entity, amount: number): void {
  checkGame(game);
  checkEntity(entity);
  const stomach = stomachOf(entity), from = hungerOf(entity);
  entity.get(foodConsumer).fullness = stomach.fullness + numberFrom("an amount", amount);
  const to = hungerOf(entity);
  if (to !== from) game.emit("hunger", { entity, from, to });
  if (stomach.fullness <= 0) kill(game, entity, "starvation");
  else if (stomach.fullness > stomach.maxFullness) kill(game, entity, "choking");
}
