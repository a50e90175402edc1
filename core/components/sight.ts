import { defineComponent } from "../engine/component.ts";

export const sight = defineComponent({ name: "sight", defaults: { radius: 6 } });
