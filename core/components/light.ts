import { colourProblem } from "../engine/appearance.ts";
import { type Component, defineKitComponent } from "../engine/component.ts";

/** A coloured light. */
export interface Glow {
  /** A CSS name or "#rrggbb". */
  tint: string;
  /** How many cells it shines. It fades on the way. */
  reach: number;
}

/** Colours the cells around a creature or an item, carried or not. It changes no one's sight. */
export const light: Component<Glow> = defineKitComponent({
  name: "light",
  defaults: { tint: "#ffd8a0", reach: 5 },
  check: ({ tint, reach }) =>
    Number.isInteger(reach) && reach >= 0
      ? colourProblem("tint", tint)
      : `reach must be a whole number, 0 or more, not ${reach}`,
});
