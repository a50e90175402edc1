import type { Bug } from "../../core/bugs/bug.ts";
import type { Game } from "../../core/game/game.ts";
import { isRuleFile, isRuleModule } from "../../runner/files/open_rules.ts";
import { literal, specifierOf } from "../test_source.ts";

/** The files that a bug's test refers to, as paths from the current folder. */
export interface BugSources {
  /** The rules' name, game.json or module. A recording may bring its own. */
  readonly rules?: string;
  /** The module that exports the invariants. */
  readonly invariants?: string;
}

/** A regression test for the file at `path`, which fails until the bug is fixed. */
export function bugTestSource(bug: Bug, path: string, sources: BugSources): string {
  const from = (file: string) => JSON.stringify(specifierOf(file, path));
  const { rules, invariants } = sources, names = ["playChecked", "scenario"], head: string[] = [];
  if (invariants) head.push(`import { invariants } from ${from(invariants)};`);
  if (rules !== undefined && isRuleModule(rules)) head.push(`import rules from ${from(rules)};`);
  else if (rules !== undefined && isRuleFile(rules)) {
    names.push("loadRules");
    head.push("", `const rules = await loadRules(new URL(${from(rules)}, import.meta.url));`);
  } else if (rules !== undefined) head.push("", `const rules = ${literal(rules.toLowerCase())};`);

  const start = startOf(bug, rules !== undefined);
  if (start.includes("loadGame(")) names.push("loadGame");
  return [
    `import { ${names.sort().join(", ")} } from "gridbench";`,
    ...head,
    "",
    `scenario(${JSON.stringify(bug.invariant)}, (bench) => {`,
    `  const game = ${start};`,
    "  playChecked(game, [",
    ...bug.steps.map((step) => `    ${literal(step)},`),
    `  ]${invariants ? ", invariants" : ""});`,
    "});",
    "",
  ].join("\n");
}

/** A new game where its options can be written down, and otherwise a save. */
function startOf({ start, seed }: Bug, hasRules: boolean): string {
  let game: Game;
  try {
    game = start();
  } catch {
    return `bench.game({ rules, seed: ${seed} })`;
  }
  const { rules, setup, actions, edits } = game.recording();
  const isNew = actions.length + edits.length === 0 && typeof setup.map !== "object";
  if (isNew && hasRules) return `bench.game({ rules, ${literal(setup).slice(2)})`;
  if (isNew && rules.from === "built-in") {
    return `bench.game(${literal({ rules: rules.name, ...setup })})`;
  }
  return `bench.adopt(loadGame(${JSON.stringify(game.save())}${hasRules ? ", { rules }" : ""}))`;
}
