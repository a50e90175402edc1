import { InputError } from "../../base/errors.ts";
import type { Input } from "./input.ts";
import { ItemList, type ListItem, type ListOptions } from "./item_list.ts";

/** The rows of a `Checklist`, and whom it tells. */
export interface ChecklistOptions<Item extends ListItem> extends ListOptions<Item> {
  /** The indexes of the items that start checked. */
  readonly checked?: readonly number[];
  /** Called when the user checks or unchecks a row, with all the items that are checked. */
  readonly onChange?: (checked: Item[]) => void;
  /** Called on Enter, which without this toggles as Space does. */
  readonly onSubmit?: (checked: Item[]) => void;
}

/** A list to choose several items from. Space, a letter or a click toggles one, and `*` all. */
export class Checklist<Item extends ListItem = ListItem> extends ItemList<Item> {
  readonly #options: ChecklistOptions<Item>;
  readonly #checked: boolean[];

  /** Put it in a form with `form.place`. */
  constructor(options: ChecklistOptions<Item>) {
    super(options, ["checked", "onChange", "onSubmit"], 4);
    const stray = options.checked?.findIndex((index) => !Object.hasOwn(this.items, index)) ?? -1;
    if (stray >= 0) {
      throw new InputError(
        `Cannot check item ${options.checked![stray]}: the list has ${this.items.length}, from 0`,
      );
    }
    this.#options = options;
    this.#checked = this.items.map((_, index) => options.checked?.includes(index) ?? false);
  }

  /** The checked items, in the list's order. */
  get checked(): Item[] {
    return this.items.filter((_, index) => this.#checked[index]);
  }

  /** Takes the keys of any list, `*`, and Enter where there is an `onSubmit`. */
  override handle(input: Input): boolean {
    const key = input.type === "key" ? input.key : undefined;
    if (key === "enter" && this.#options.onSubmit) this.#options.onSubmit(this.checked);
    else if (key === "*") {
      this.#checked.fill(this.#checked.includes(false));
      this.#options.onChange?.(this.checked);
    } else return super.handle(input);
    return true;
  }

  /** The box in front of an item. */
  protected markOf(index: number): string {
    return this.#checked[index] ? "[x] " : "[ ] ";
  }

  /** Toggles an item. */
  protected activate(index: number): void {
    this.#checked[index] = !this.#checked[index];
    this.#options.onChange?.(this.checked);
  }
}
