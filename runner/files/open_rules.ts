// Rules by the name or path that a user gives. This is the only place where a rule module is run.
import { pathToFileURL } from "node:url";
import { fileProblem, InputError, UsageError, within } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import type { Rules } from "../../core/engine/rules.ts";
import type { RuleSource } from "../../core/engine/saves/rule_sources.ts";
import { defineRules } from "../../core/game/extend_rules.ts";
import { rulesNamed } from "../../core/rules/create_game.ts";
import { loadRules } from "./game_files.ts";

/** Whether rules are given as a file of code. */
export const isRuleModule = (given: string): boolean => /\.(m?[jt]s|[jt]sx)$/i.test(given);

/** Whether rules are given as a file, and not as the name of a built-in set. */
export const isRuleFile = (given: string): boolean => /[./\\]/.test(given);

async function importRules(path: string): Promise<Rules> {
  const refuse = (why: string) => new UsageError(`Cannot use ${path} as rules: ${why}`);
  const { isDirectory } = await Deno.stat(path).catch((error) => {
    throw refuse(fileProblem(error));
  });
  if (isDirectory) throw refuse("it is a folder");
  const module = await import(pathToFileURL(path).href).catch((error) => {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  });
  const rules = await module.default;
  if (typeof rules === "object" && rules !== null) return within(path, () => defineRules(rules));
  throw refuse(
    `${rules === undefined ? "it has no default export" : "its default export is no object"}\n` +
      'Write it like: export default extendRules("cave", { name: "mine" });',
  );
}

/** A built-in rule set by its name, a game.json, or a module whose default export is the rules. */
export async function openRules(given: string): Promise<Rules> {
  if (isRuleModule(given)) return await importRules(given);
  return isRuleFile(given) ? await loadRules(given) : rulesNamed(given.toLowerCase());
}

/**
 * The rules for a save or a recording that cannot bring its own, or undefined for one that can.
 * The file only says a name. Code runs from `named` alone, which the user or their project lists.
 */
export async function rulesFor(
  source: RuleSource,
  named: readonly string[],
): Promise<Rules | undefined> {
  if (source.from !== "script") return undefined;
  const others: string[] = [];
  for (const path of named.filter(isRuleModule)) {
    const rules = await openRules(path);
    if (rules.name === source.name) return rules;
    others.push(`${path} has ${quoted(rules.name)}`);
  }
  throw new InputError(
    `Cannot find the rules ${quoted(source.name)}: a script defined its rules` +
      `${others.length > 0 ? `, and ${others.join(", ")}` : ""}\n` +
      'Give their module with --rules, or name it in deno.json or package.json: "gridbench": { "rules": "./rules.ts" }.',
  );
}
