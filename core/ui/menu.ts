import { ItemList, type ListItem, type ListOptions } from "./item_list.ts";

/** The rows of a `Menu`, and whom it tells. */
export interface MenuOptions<Item extends ListItem> extends ListOptions<Item> {
  /** Called when the user chooses a row, and not when the cursor only moves. */
  readonly onSelect?: (item: Item, index: number) => void;
}

/** A list to choose one item from, with Enter, Space, its letter or a click. */
export class Menu<Item extends ListItem = ListItem> extends ItemList<Item> {
  readonly #onSelect: MenuOptions<Item>["onSelect"];

  /** Put it in a form with `form.place`. */
  constructor(options: MenuOptions<Item>) {
    super(options, ["onSelect"], 0);
    this.#onSelect = options.onSelect;
  }

  /** A menu has nothing in front of its items. */
  protected markOf(): string {
    return "";
  }

  /** Chooses an item. */
  protected activate(index: number): void {
    this.#onSelect?.(this.items[index], index);
  }
}
