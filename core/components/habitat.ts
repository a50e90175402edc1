import { checkList, numberFrom } from "../../base/checks.ts";
import { checkChoice } from "../console/checks.ts";
import { checkGame } from "../engine/arguments.ts";
import { atLeast, type Component, defineKitComponent } from "../engine/component.ts";
import type { Kind } from "../engine/entity.ts";
import type { Game } from "../engine/faces.ts";

/** Where a generator puts a template, and how often. */
export interface Habitat {
  /** The first level on which it appears. */
  fromLevel: number;
  /** The last. */
  toLevel: number;
  /** How likely it is against the others of its kind there. */
  weight: number;
}

/** Read from templates by `randomTemplateAt`. One without it appears everywhere, with weight 1. */
export const habitat: Component<Habitat> = defineKitComponent({
  name: "habitat",
  defaults: { fromLevel: 1, toLevel: Infinity, weight: 1 },
  check: ({ fromLevel, toLevel, weight }) =>
    atLeast(fromLevel, { toLevel }) ?? atLeast(0, { weight }),
});

/**
 * Draws the name of a creature or item that belongs at this depth, from all templates or from those
 * that `among` names. Undefined if none does.
 */
export function randomTemplateAt(
  game: Game,
  kind: Kind,
  depth: number,
  among?: readonly string[],
): string | undefined {
  checkGame(game);
  checkChoice("kind", kind, ["creature", "item"]);
  depth = numberFrom("a depth", depth);
  if (among) checkList("the templates to choose among", among, "find");
  const weights = new Map<string, number>();
  for (const [name, { template, parts }] of game.templates.blueprints) {
    if (template.kind !== kind || template.random === false) continue;
    if (among && !among.includes(name)) continue;
    const given = parts.find(({ component }) => component === habitat)?.state;
    const { fromLevel, toLevel, weight } = { ...habitat.defaults, ...given };
    if (depth >= fromLevel && depth <= toLevel && weight > 0) weights.set(name, weight);
  }
  return weights.size > 0 ? game.rng.weighted(Object.fromEntries(weights)) : undefined;
}
