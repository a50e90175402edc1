// `--rules`, and the rules that a project names once so that no flag is needed.
import { existsSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { Option } from "@commander-js/extra-typings";
import { checkKeys } from "../base/checks.ts";
import { UsageError, within } from "../base/errors.ts";
import { quoted } from "../base/text.ts";
import type { Rules } from "../core/engine/rules.ts";
import { isRuleFile, isRuleModule, openRules } from "../runner/files/open_rules.ts";
import { ranInProject } from "./child_deno.ts";
import { readConfig } from "./project.ts";

const CONFIG_FILES = ["deno.json", "deno.jsonc", "package.json"];

/** For the commands that start a game. */
export const rulesOption = new Option(
  "--rules <rules>",
  "a rule set's name, a game.json or a module (default: the project's, or cave)",
);

/** The rules of a command's new games. */
export interface ChosenRules {
  /** Loaded and checked. */
  readonly rules: Rules;
  /** The name or the path that gave them. */
  readonly given: string;
}

function listedIn(path: string, settings: unknown): string[] {
  return within(`${path}: gridbench`, () => {
    checkKeys("setting", settings as object, ["rules"]);
    const { rules = [] } = settings as { rules?: unknown };
    return [rules].flat().map((given) => {
      if (typeof given !== "string") {
        throw new UsageError(`Cannot use ${quoted(given)} as rules: give a path, or a list`);
      }
      const file = relative(".", resolve(dirname(path), given));
      return isRuleFile(given) ? file : given;
    });
  });
}

/**
 * The rules that a command may use, the first of them for a new game: what `--rules` gave, or else
 * what `"gridbench": { "rules": … }` lists in the nearest deno.json or package.json.
 */
export async function namedRules(flag: string | undefined, start = "."): Promise<string[]> {
  if (flag !== undefined) return [flag];
  const folder = resolve(start);
  const paths = CONFIG_FILES.map((name) => join(folder, name)).filter(existsSync);
  for (const path of paths) {
    const { gridbench } = await readConfig(path);
    if (gridbench !== undefined) return listedIn(path, gridbench);
  }
  // A project's root ends the search, so that a folder above it cannot make code run.
  const isLast = paths.length > 0 || dirname(folder) === folder;
  return isLast ? [] : await namedRules(undefined, dirname(folder));
}

/** As `ranInProject`, for the project whose packages these rules may import. */
export async function ranInProjectOf(named: readonly string[]): Promise<boolean> {
  const module = named.find(isRuleModule);
  return module !== undefined && await ranInProject(module);
}

/**
 * The rules of a new game, and the name or path that gave them. Call it before anything else: where
 * a module needs its project's packages, the whole command runs again under them, and this then
 * returns undefined with the exit code set.
 */
export async function chooseRules(
  flag: string | undefined,
): Promise<ChosenRules | undefined> {
  const named = await namedRules(flag), [given = "cave"] = named;
  return await ranInProjectOf(named) ? undefined : { rules: await openRules(given), given };
}
