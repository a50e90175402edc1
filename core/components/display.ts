import { appearanceProblem } from "../engine/appearance.ts";
import { defineComponent } from "../engine/component.ts";

/** How an entity is drawn. Every entity has it. */
export const display = defineComponent({
  name: "display",
  defaults: { glyph: "?", colour: "white" },
  always: true,
  check: appearanceProblem,
});
