import { atLeast, type Component, defineComponent } from "../engine/component.ts";

/** How far the player sees. One without it sees the whole level. */
export const sight: Component<{ radius: number }> = defineComponent({
  name: "sight",
  defaults: { radius: 6 },
  check: ({ radius }) => atLeast(0, { radius }),
  sightRadius: ({ radius }) => radius,
});
