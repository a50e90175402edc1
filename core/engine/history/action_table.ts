import { InputError } from "../../../base/errors.ts";
import { quoted } from "../../../base/text.ts";
import { checkData, isFields } from "../plain_data.ts";
import type { Action } from "../rules.ts";

/** Each distinct action once, so that the log needs only its number. */
export class ActionTable {
  /** Frozen copies, as JSON keeps them: the rules see now what they will see in a replay. */
  readonly list: Action[] = [];
  /** Moves and waits are found without being written as JSON: by type, then by direction. */
  #simple: Map<string, Map<unknown, number>> | undefined;
  #byText: Map<string, number> | undefined;

  numberOf(action: Action): number {
    for (const key in action) {
      if (key !== "type" && key !== "direction") return this.#numberByText(action);
    }
    this.#simple ??= new Map();
    let numbers = this.#simple.get(action.type);
    if (!numbers) this.#simple.set(action.type, numbers = new Map());
    let number = numbers.get(action.direction);
    if (number === undefined) numbers.set(action.direction, number = this.#numberByText(action));
    return number;
  }

  #numberByText(action: Action): number {
    if (!isFields(action)) throw new InputError(`Cannot use ${quoted(action)} as an action`);
    checkData(action, `the action "${action.type}"`);
    const text = JSON.stringify(action);
    let number = (this.#byText ??= new Map()).get(text);
    if (number === undefined) {
      this.#byText.set(text, number = this.list.length);
      this.list.push(JSON.parse(text, (_key, value) => Object.freeze(value)));
    }
    return number;
  }
}
