// Choosing scenarios by name, as `deno test --filter` does: by a part of it, or by a /pattern/.
import { UsageError } from "../../base/errors.ts";
import { plain } from "../../base/text.ts";
import { messageOf } from "../faults.ts";

const isPattern = (filter: string) => /^\/.*\/$/s.test(filter);

export function matcherFor(filter = ""): (name: string) => boolean {
  if (!isPattern(filter)) return (name) => name.includes(filter);
  try {
    const pattern = new RegExp(filter.slice(1, -1));
    return (name) => pattern.test(name);
  } catch (error) {
    throw new UsageError(`Cannot use the filter ${filter}: ${messageOf(error)}`);
  }
}

/** A filter that picks this name alone out of `names`. */
export function filterFor(name: string, names: readonly string[]): string {
  const alone = names.every((other) => other === name || !other.includes(name));
  if (alone && !isPattern(name) && plain(name) === name) return name;
  return `/^${plain(name.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"), { keepLines: false })}$/`;
}
