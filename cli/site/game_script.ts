// The script of a game's page: the rules, the engine and the play screen, bundled.
import { join, resolve, toFileUrl } from "@std/path";
import { InputError } from "../../base/errors.ts";
import { sourceOf } from "../../core/engine/saves/rule_sources.ts";
import { isRuleModule } from "../../runner/files/open_rules.ts";
import { ROOT_URL } from "../../runner/installation.ts";
import { bundle } from "../../web/bundle.ts";
import { scratchFolder } from "../child_deno.ts";
import { findProject, joinedImportMap, joinedLock } from "../project.ts";
import type { ChosenRules } from "../project_rules.ts";

const ours = (path: string) => JSON.stringify(new URL(path, ROOT_URL));

/** Lines that give `rules` its value. Rules that are data were checked here, and go in as such. */
function rulesSource({ rules, given }: ChosenRules): string {
  const source = sourceOf(rules);
  if (source.from === "game.json") {
    return `import { rulesFromDefinition } from ${
      ours("core/rules/definition/rules_from_definition.ts")
    };
      const rules = rulesFromDefinition(JSON.parse(${
      JSON.stringify(JSON.stringify(source.definition))
    }));`;
  }
  if (source.from === "built-in") return `const rules = ${JSON.stringify(source.name)};`;
  return `import rules from ${JSON.stringify(toFileUrl(resolve(given)))};`;
}

function entrySource(chosen: ChosenRules): string {
  return `import { playInPage } from ${ours("browser/mod.ts")};
    ${rulesSource(chosen)}
    const seed = /[?&]seed=(\\d{1,15})\\b/.exec(location.search)?.[1];
    playInPage(document.getElementById("game"), { rules: await rules, seed: seed && Number(seed) });`;
}

/** One minified module that plays the rules in the element `#game`. */
export async function gameScript(chosen: ChosenRules): Promise<string> {
  const { given } = chosen, project = isRuleModule(given) ? await findProject(given) : undefined;
  const importMap = await joinedImportMap(project);
  // A page has no hardware and no files, so there "gridbench" is the game half.
  importMap.imports.gridbench = importMap.imports["gridbench/core"];
  using folder = scratchFolder();
  const entry = join(folder.path, "game.js");
  Deno.writeTextFileSync(entry, entrySource(chosen));
  const options = { entries: [entry], importMap, lock: joinedLock(project), flags: ["--minify"] };
  const refuse = (why: string) =>
    new InputError(
      `Cannot build ${given} for a browser: ${why}\n` +
        'Rules that ship can use "gridbench/core", but no files, hardware or Node modules.',
    );
  const files = await bundle(options).catch((error) => {
    if (!(error instanceof InputError)) throw error;
    // The first build fetches the bundler, and a failure of that is not the rules' fault.
    if (!/esbuild/i.test(error.message)) throw refuse(error.message);
    throw new InputError(
      `Cannot build ${given}: ${error.message}\nThe first build needs a network.`,
    );
  });
  const script = files.get("game.js")!, builtIn = /\b(?:from|import) ?"(node:[\w/]+)"/.exec(script);
  if (builtIn) throw refuse(`it imports ${builtIn[1]}`);
  return script;
}
