import { checkKeys } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import { Screen } from "../console/screen.ts";
import { seedNumber } from "../generators/rng.ts";
import { checkSize } from "../grid/grid.ts";
import { type MapSource, mapToScreen } from "../maps/map_source.ts";
import type { Overrides } from "./blueprint.ts";
import { checkData, copyData, isFields } from "./plain_data.ts";
import type { Legend, Settings } from "./rules.ts";

/** What a game begins with, besides its rules. Saves and recordings keep it. */
export interface GameSetup {
  /** A whole number, or text that stands for one. 1 by default. */
  readonly seed?: number | string;
  /** Without a map, the rules generate the levels. */
  readonly map?: MapSource;
  /**
   * Adds to the rules' own legend. For a map from Tiled, LDtk or CSV, its keys are tile numbers,
   * classes, properties and layers in place of glyphs.
   */
  readonly legend?: Legend;
  /** Overrides the player's template. */
  readonly player?: Overrides;
  /** Overrides templates by name, or adds some: `{ apple: { nutrition: 30 } }`. */
  readonly templates?: Readonly<Record<string, Overrides>>;
  /** Overrides the rules' settings: `{ width: 60, monsters: 30 }`. */
  readonly settings?: Settings;
}

/** A game's own copy of its set-up, which nothing can change under its recording. */
export interface KeptSetup extends GameSetup {
  readonly seed: number;
  readonly map?: string | Screen;
}

const TABLES = ["legend", "player", "templates", "settings"] as const;
const OPTIONS = ["rules", "seed", "map", ...TABLES];

export function keepSetup(setup: GameSetup): KeptSetup {
  checkKeys("game option", setup, OPTIONS);
  const { seed = 1, map } = setup;
  const kept: Record<string, unknown> = { seed: seedNumber(seed) };
  if (map !== undefined) kept.map = typeof map === "string" ? map : copyOf(mapToScreen(map));
  for (const key of TABLES) {
    const table = setup[key];
    if (table === undefined) continue;
    if (!isFields(table)) {
      throw new InputError(`Cannot use ${quoted(table)} as the ${key} option: give an object`);
    }
    // A legend's keys are glyphs, "$" among them; its values are checked against the rules.
    if (key !== "legend") checkData(table, `the ${key} option`);
    kept[key] = copyData(table);
  }
  return kept as unknown as KeptSetup;
}

function copyOf(screen: Screen): Screen {
  checkSize(screen.width, screen.height);
  const copy = new Screen(screen.width, screen.height);
  copy.glyphs.set(screen.glyphs);
  copy.fg.set(screen.fg);
  copy.bg.set(screen.bg);
  return copy;
}
