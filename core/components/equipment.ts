import { InputError } from "../../base/errors.ts";
import { checkEntity } from "../engine/arguments.ts";
import { type Component, defineKitComponent } from "../engine/component.ts";
import type { Entity } from "../engine/entity.ts";
import { addBonuses, type Bonuses, NO_BONUSES } from "./bonuses.ts";
import { give } from "./inventory.ts";

/** A piece of gear. */
export interface Equippable extends Bonuses {
  /** Any name, such as "weapon". A creature wears one item in each slot. */
  slot: string;
  /** For reading: `equip` and `unequip` change it. */
  worn: boolean;
}

/** An item whose bonuses count while it is worn. It stays in the pack, and comes off as it leaves. */
export const equippable: Component<Equippable> = defineKitComponent<Equippable>({
  name: "equippable",
  defaults: { slot: "weapon", ...NO_BONUSES, worn: false },
  check: ({ worn }) =>
    worn ? "worn starts false; name the item in its owner's equipment: { wearing }" : undefined,
  released: (item, _state, _game, from) => unequip(from, item),
});

/** `wearing` names the templates of the gear that its owner starts in. It needs an inventory. */
export const equipment: Component<{ wearing: string[] }> = defineKitComponent({
  name: "equipment",
  defaults: { wearing: [] as string[] },
  setup(state, _given, owner) {
    for (const template of state.wearing.splice(0)) equip(owner, owner.game.create(template));
  },
});

/** The gear that a creature has on. */
export function wornBy(entity: Entity): Entity[] {
  checkEntity(entity);
  return entity.carried?.filter((item) => item.find(equippable)?.worn) ?? [];
}

/** Puts gear on, in place of what is in its slot. It joins the pack if it is not there. */
export function equip(wearer: Entity, item: Entity): void {
  checkEntity(item);
  const gear = item.get(equippable);
  if (!give(wearer, item)) {
    throw new InputError(`Cannot equip ${item.describe("the")}: the ${wearer.name}'s pack is full`);
  }
  for (const other of wornBy(wearer)) {
    if (other.get(equippable).slot === gear.slot) unequip(wearer, other);
  }
  gear.worn = true;
  addBonuses(wearer, gear, 1);
}

/** Takes gear off, if it is on. */
export function unequip(wearer: Entity, item: Entity): void {
  checkEntity(wearer);
  checkEntity(item);
  const gear = item.get(equippable);
  if (!gear.worn) return;
  gear.worn = false;
  addBonuses(wearer, gear, -1);
}
