import type { Json } from "../plain_data.ts";
import type { Rules } from "../rules.ts";

/**
 * Where a game's rules came from, which decides whether a file can bring them back by itself.
 * @internal
 */
export type RuleSource =
  | { readonly name: string; readonly from: "built-in" | "script" }
  | { readonly name: string; readonly from: "game.json"; readonly definition: Json };

// By identity: a copy of built-in rules with something changed is a script's, whatever its name.
const sources = new WeakMap<Rules, RuleSource>();

export function noteSource(rules: Rules, source: RuleSource): Rules {
  sources.set(rules, source);
  return rules;
}

export function sourceOf(rules: Rules): RuleSource {
  return sources.get(rules) ?? { name: rules.name, from: "script" };
}
