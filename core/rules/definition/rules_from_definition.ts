import { InputError, within } from "../../../base/errors.ts";
import { levelFromMap } from "../../engine/map_level.ts";
import { copyData, type Json } from "../../engine/plain_data.ts";
import { settingsWith } from "../../engine/rulebook.ts";
import type { Rules } from "../../engine/rules.ts";
import { noteSource, sourceOf } from "../../engine/saves/rule_sources.ts";
import { deriveRules } from "../../game/extend_rules.ts";
import { rulesNamed } from "../create_game.ts";
import type { GameDefinition } from "./schema.ts";

/** The rules that a game.json describes, on `base` or else on the built-in rules that it names. */
export function rulesFromDefinition(definition: GameDefinition, base?: Rules): Rules {
  base ??= within("rules", () => rulesNamed(definition.rules ?? "cave"));
  const { name = base.name, templates, legend, tiles = {}, levels = [] } = definition;
  // The list is the whole world, unless the settings ask for more levels below it.
  const count = levels.length > 0 && base.settings?.levels ? { levels: levels.length } : {};
  const plain = deriveRules(base, {
    name,
    templates,
    legend,
    keys: definition.keys as Rules["keys"],
    asks: definition.asks as Rules["asks"],
    screen: definition.screen,
    settings: { ...count, ...definition.settings },
    tiles: Object.entries(tiles).map(([name, tile]) => ({ ...tile, name })),
  });
  const rules = deriveRules(plain, {
    generate(game, depth, rng, settings) {
      const level = levels[depth - 1];
      if (!level) return plain.generate(game, depth, rng, settings);
      return within(`levels[${depth - 1}]`, () => {
        const { map, legend } = level, own = settingsWith(settings, level.settings);
        if (map === undefined ? legend : level.settings) {
          throw new InputError(
            "Cannot use this level: expected a map with its legend, or settings",
          );
        }
        if (map === undefined) return plain.generate(game, depth, rng, own);
        return levelFromMap(game, depth, typeof map === "string" ? map : map.join("\n"), legend);
      });
    },
  });
  if (sourceOf(base).from !== "built-in") return rules;
  const kept = copyData({ ...definition, rules: base.name }) as Json;
  return noteSource(rules, { name, from: "game.json", definition: kept });
}
