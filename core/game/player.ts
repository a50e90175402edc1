import { numberFrom } from "../../base/checks.ts";
import { foodConsumer, type Hunger, hungerOf, stomachOf } from "../components/food.ts";
import { health } from "../components/health.ts";
import { inventory } from "../components/inventory.ts";
import { rations } from "../components/rations.ts";
import { Entity } from "../engine/entity.ts";

/** The player's entity, with the fields that scripts use most. Setting one sends no event. */
export class Player extends Entity {
  /** Hit points left. To wound the player as the rules would, use `hurt`. */
  get hp(): number {
    return this.get(health).hp;
  }

  set hp(hp: number) {
    this.get(health).hp = numberFrom("hp", hp);
  }

  /** Healing stops here. */
  get maxHp(): number {
    return this.get(health).maxHp;
  }

  /** Falls each turn, and rises with each bite. The player dies at 0, or past the maximum. */
  get fullness(): number {
    return stomachOf(this).fullness;
  }

  set fullness(fullness: number) {
    this.get(foodConsumer).fullness = numberFrom("fullness", fullness);
  }

  /** `fullness` as the word that the status line shows. */
  get hunger(): Hunger {
    return hungerOf(this);
  }

  /** Under rules with rations, such as scavenger. */
  get food(): number {
    return this.get(rations).food;
  }

  set food(food: number) {
    this.get(rations).food = numberFrom("food", food);
  }

  /** A copy of the list of what is carried. `give` and `takeOut` change the pack. */
  get inventory(): readonly Entity[] {
    return [...this.get(inventory).items];
  }
}
