import { checkKeys } from "../../base/checks.ts";
import { InputError, within } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import { BUILT_IN_COMPONENTS } from "../components/built_in.ts";
import { type Overrides, reviseTemplate } from "../engine/blueprint.ts";
import { checkKey, isFields } from "../engine/plain_data.ts";
import {
  compileRules,
  componentsWith,
  RULE_KEYS,
  type Rulebook,
  settingsWith,
} from "../engine/rulebook.ts";
import type { Rules } from "../engine/rules.ts";
import { type Tile, TILE_KEYS } from "../engine/tile.ts";

/** Lists and tables are added to those of the base; functions take the place of the base's. */
export interface RuleChanges extends Partial<Omit<Rules, "templates" | "tiles">> {
  /** Changes to templates, and new ones with `kind` or `extends`. */
  readonly templates?: Readonly<Record<string, Overrides>>;
  /** Changes to tiles, and new ones, which start as floor. */
  readonly tiles?: readonly (Partial<Tile> & { readonly name: string })[];
}

const rulebooks = new WeakMap<Rules, Rulebook>();

/** The checked form of rules, with the built-in components. */
export function rulebookOf(rules: Rules): Rulebook {
  let rulebook = rulebooks.get(rules);
  if (!rulebook) rulebooks.set(rules, rulebook = compileRules(rules, BUILT_IN_COMPONENTS));
  return rulebook;
}

/** Checks rules, so that a mistake shows where they are written and not in the first game. */
export function defineRules(rules: Rules): Rules {
  rulebookOf(rules);
  return rules;
}

/** Spreading would turn a list or a text into a table without a word. */
function merged<Table extends object>(what: string, base?: Table, added?: Table): Table {
  if (added === undefined || isFields(added)) return { ...base, ...added } as Table;
  throw new InputError(`Cannot use ${quoted(added)} as ${what}: expected an object`);
}

/** New rules that are `base` but for the changes. */
export function deriveRules(base: Rules, changes: RuleChanges): Rules {
  checkKeys("rule key", changes, RULE_KEYS);
  const components = [...base.components ?? [], ...changes.components ?? []];
  const known = componentsWith(components, BUILT_IN_COMPONENTS);
  const templates = { ...base.templates };
  for (const [name, template] of Object.entries(changes.templates ?? {})) {
    checkKey(name, "templates");
    templates[name] = reviseTemplate(name, template, templates, known).template;
  }
  const tiles = new Map(base.tiles.map((tile) => [tile.name, tile]));
  for (const tile of changes.tiles ?? []) {
    checkKeys("tile key", tile, TILE_KEYS);
    tiles.set(tile.name, { ...tiles.get(tile.name) ?? tiles.get("floor")!, ...tile });
  }
  // A generator of one's own may bring settings of its own.
  const settings = changes.generate
    ? { ...base.settings, ...changes.settings }
    : within("settings", () => settingsWith(base.settings, changes.settings));
  return defineRules({
    ...base,
    ...changes,
    name: changes.name ?? base.name,
    components,
    templates,
    settings,
    tiles: [...tiles.values()],
    legend: { ...base.legend, ...changes.legend },
    actions: { ...base.actions, ...changes.actions },
    keys: merged("keys", base.keys, changes.keys),
    asks: merged("asks", base.asks, changes.asks),
    screen: merged("screen", base.screen, changes.screen),
    systems: [...base.systems ?? [], ...changes.systems ?? []],
  });
}
