import type { Component } from "../engine/component.ts";
import { battle } from "./battle.ts";
import { corpseDropper } from "./corpse_dropper.ts";
import { display } from "./display.ts";
import { effect } from "./effect.ts";
import { equipment, equippable } from "./equipment.ts";
import { experience } from "./experience.ts";
import { edible, foodConsumer } from "./food.ts";
import { goal } from "./goal.ts";
import { habitat } from "./habitat.ts";
import { health } from "./health.ts";
import { input } from "./input.ts";
import { interaction } from "./interaction.ts";
import { inventory } from "./inventory.ts";
import { light } from "./light.ts";
import { messages } from "./messages.ts";
import { pursuer } from "./pursuer.ts";
import { rations } from "./rations.ts";
import { sight } from "./sight.ts";
import { inflicts, statuses } from "./statuses.ts";
import { tones } from "./tones.ts";
import { training } from "./training.ts";
import { usable } from "./usable.ts";

/** The components that the templates of any rules may use. */
export const BUILT_IN_COMPONENTS: readonly Component[] = [
  display,
  health,
  battle,
  experience,
  sight,
  inventory,
  messages,
  foodConsumer,
  rations,
  edible,
  corpseDropper,
  input,
  interaction,
  effect,
  pursuer,
  usable,
  equippable,
  equipment,
  statuses,
  inflicts,
  training,
  goal,
  habitat,
  light,
  tones,
];
