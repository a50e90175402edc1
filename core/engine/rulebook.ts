import { checkFunction, checkKeys, unknownName } from "../../base/checks.ts";
import { InputError, within } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import { namesIn } from "../maps/legend_values.ts";
import { type Blueprint, blueprintOf, type Components, typeName } from "./blueprint.ts";
import { checkControls } from "./check_controls.ts";
import { type Component, givesWay } from "./component.ts";
import { checkData, copyData } from "./plain_data.ts";
import type { Legend, Rules, Settings } from "./rules.ts";
import { checkTiles, type Tile } from "./tile.ts";

/** What is checked and worked out once for a rule set, and then shared by all its games. */
export interface Rulebook {
  readonly components: Components;
  readonly blueprints: ReadonlyMap<string, Blueprint>;
}

const NEEDED = ["name", "tiles", "templates", "legend", "actions", "generate"] as const;
const OPTIONAL = "components settings systems endless damage pointsForLevel status bot".split(" ");
export const RULE_KEYS: readonly string[] = [...NEEDED, ...OPTIONAL, "keys", "asks", "screen"];

/** Checks rules. Their templates may use the `builtIn` components besides their own. */
export function compileRules(rules: Rules, builtIn: readonly Component[]): Rulebook {
  checkKeys("rule key", rules, RULE_KEYS);
  const missing = NEEDED.find((key) => rules[key] === undefined);
  if (missing) {
    throw new InputError(
      `Cannot use these rules: they have no \`${missing}\`\n` +
        'To change a rule set, use extendRules("cave", { … }).',
    );
  }
  checkFunctions(rules);
  checkTiles(rules.tiles);
  const components = componentsWith(rules.components ?? [], builtIn);
  const blueprints = new Map<string, Blueprint>();
  for (const [name, template] of Object.entries(rules.templates)) {
    blueprints.set(name, within(`templates.${name}`, () => blueprintOf([template], components)));
  }
  if (blueprints.get("player")?.template.kind !== "creature") {
    throw new InputError('Cannot use these rules: they need a creature template named "player"');
  }
  checkLegend(rules.legend, rules.tiles, [...blueprints.keys()]);
  checkControls(rules, components);
  for (const { name, opensTo, key } of rules.tiles) {
    if (opensTo === undefined || !key || blueprints.has(key)) continue;
    throw new InputError(
      `tiles.${name}: ${unknownName("template", key, blueprints.keys()).message}`,
    );
  }
  return { components, blueprints };
}

export function componentsWith(
  added: readonly Component[],
  known: Iterable<Component>,
): Components {
  const components = new Map<string, Component>();
  for (const component of [...known, ...added]) {
    if (typeof component?.name !== "string" || !component.defaults) {
      throw new InputError(`Cannot use ${quoted(component)} as a component: use defineComponent`);
    }
    const namesake = components.get(component.name) ?? component;
    if (namesake !== component && !givesWay(namesake)) {
      throw new InputError(`Cannot use two components named "${component.name}": rename one`);
    }
    components.set(component.name, component);
  }
  return components;
}

function checkFunctions(rules: Rules): void {
  for (const key of ["generate", "damage", "pointsForLevel", "status", "bot"] as const) {
    if (rules[key] !== undefined) checkFunction(`the rules' ${key}`, rules[key]);
  }
  for (const [type, action] of Object.entries(rules.actions)) {
    checkFunction(`the action "${type}"`, action);
  }
  for (const system of rules.systems ?? []) checkFunction("a system", system);
}

export function checkLegend(legend: Legend, tiles: readonly Tile[], templates: string[]): void {
  const names = [...tiles.map((tile) => tile.name), ...templates];
  for (const [glyph, name] of Object.entries(legend)) {
    within(`legend[${quoted(glyph)}]`, () => {
      if ([...glyph].length !== 1) throw new InputError("Cannot use this key: expected one glyph");
      namesIn(name, names);
    });
  }
}

/** The defaults with the given settings in their place, checked by name and type. */
export function settingsWith(defaults: Settings = {}, given?: Settings): Settings {
  if (given === undefined) return defaults;
  checkKeys("setting", given, Object.keys(defaults));
  const settings = { ...defaults };
  for (const [key, value] of Object.entries(given)) {
    if (value === undefined) continue;
    const expected = typeName(defaults[key]);
    if (expected && typeName(value) !== expected) {
      throw new InputError(`Cannot use ${quoted(value)} as ${key}: expected ${expected}`);
    }
    checkData(value, `the setting ${key}`);
    settings[key] = copyData(value);
  }
  return settings;
}
