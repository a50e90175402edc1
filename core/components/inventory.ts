import { checkList } from "../../base/checks.ts";
import { checkEntity } from "../engine/arguments.ts";
import { atLeast, type Component, defineComponent } from "../engine/component.ts";
import type { Entity } from "../engine/entity.ts";

/** `carrying` names the templates of the items that its owner is created with. */
export const inventory: Component<{ slots: number; carrying: string[]; items: Entity[] }> =
  defineComponent({
    name: "inventory",
    defaults: { slots: 22, carrying: [] as string[], items: [] as Entity[] },
    check({ slots, carrying, items }) {
      if (items.some((item) => !item?.template)) {
        return "items holds entities; name templates in carrying";
      }
      const count = carrying.length + items.length;
      return atLeast(0, { slots }) ??
        (count > slots ? `${count} items need over ${slots} slots` : undefined);
    },
    setup(state, _given, owner) {
      for (const template of state.carrying.splice(0)) {
        state.items.push(owner.game.create(template));
      }
    },
    carried: ({ items }) => items,
    died(owner, state, game) {
      if (owner === game.player || !owner.level) return;
      for (const item of state.items.splice(0)) {
        release(owner, item);
        owner.level.place(item, owner.x, owner.y);
      }
    },
  });

/** An item answers to its template's name as well as to what it calls itself. */
export function findItem(items: readonly Entity[], name: string | undefined): Entity | undefined {
  checkList("items", items, "find");
  return items.find((item) => item.name === name) ?? items.find((item) => item.template === name);
}

/** Moves an item from the floor, or from nowhere, into an inventory. False if that is full. */
export function give(owner: Entity, item: Entity): boolean {
  checkEntity(owner);
  checkEntity(item);
  const { items, slots } = owner.get(inventory);
  if (items.includes(item)) return true;
  if (items.length >= slots) return false;
  items.push(item);
  item.level?.remove(item);
  for (const slot of item.slots) slot.component.taken?.(item, slot.view, owner.game, owner);
  return true;
}

/** Takes an item out of an inventory, and leaves it nowhere. */
export function takeOut(owner: Entity, item: Entity): void {
  checkEntity(owner);
  if (item) checkEntity(item);
  const state = owner.get(inventory), had = state.items.includes(item);
  state.items = [...state.items].filter((other) => other !== item);
  if (had) release(owner, item);
}

function release(owner: Entity, item: Entity): void {
  for (const slot of item.slots) slot.component.released?.(item, slot.view, owner.game, owner);
}
