import { appearanceProblem } from "../engine/appearance.ts";
import { type Component, defineComponent } from "../engine/component.ts";

/** How an entity is drawn. Every entity has it. */
export const display: Component<{ glyph: string; colour: string }> = defineComponent({
  name: "display",
  defaults: { glyph: "?", colour: "white" },
  always: true,
  check: appearanceProblem,
});
