import { defineComponent } from "../engine/component.ts";
import type { Entity } from "../engine/entity.ts";

export const inventory = defineComponent({
  name: "inventory",
  defaults: { slots: 22, items: [] as Entity[] },
});

/** An item answers to its template's name as well as to what it calls itself. */
export function findItem(items: readonly Entity[], name: string | undefined): Entity | undefined {
  return items.find((item) => item.name === name) ?? items.find((item) => item.template === name);
}

export function takeOut(owner: Entity, item: Entity): void {
  const state = owner.get(inventory);
  state.items = state.items.filter((other) => other !== item);
}
