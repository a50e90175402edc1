import { checkEntity } from "../engine/arguments.ts";
import { type Component, defineKitComponent } from "../engine/component.ts";
import type { Entity } from "../engine/entity.ts";
import { experience } from "./experience.ts";

/** What one lesson gives. A 0 takes that choice off the menu. */
export interface Training {
  /** What one lesson adds to the maximum hit points, and to the hit points. */
  healthGain: number;
  /** What one lesson adds to attack. */
  attackGain: number;
  /** What one lesson adds to defence. */
  defenceGain: number;
  /** How many have been taken. */
  lessons: number;
}

/** Each experience level past the first earns one lesson, which the action `train` takes. */
export const training: Component<Training> = defineKitComponent({
  name: "training",
  defaults: { healthGain: 10, attackGain: 2, defenceGain: 1, lessons: 0 },
});

/** The choices of the action `train`, each with what it gives. Empty while no lesson is due. */
export function lessonsFor(entity: Entity): Map<string, number> {
  checkEntity(entity);
  const state = entity.find(training), level = entity.find(experience)?.level ?? 1;
  if (!state || state.lessons >= level - 1) return new Map();
  const gains = { health: state.healthGain, attack: state.attackGain, defence: state.defenceGain };
  return new Map(Object.entries(gains).filter(([, gain]) => gain > 0));
}
