import { pathToFileURL } from "node:url";
import { Option } from "@commander-js/extra-typings";
import { fileProblem, UsageError } from "../../base/errors.ts";
import type { Invariants } from "../../core/bugs/invariants.ts";
import { isRuleModule } from "../../runner/files/open_rules.ts";

/** Invariants, and the module that exports them. */
export interface InvariantsFile {
  readonly path: string;
  readonly invariants: Invariants;
}

/** `openInvariants` reads its value. */
export const invariantsOption = new Option(
  "--invariants <module>",
  "a module that exports `invariants`; by default the rules' own, if it does",
);

/** The invariants of the module that was named, or else those that the rule module exports. */
export async function openInvariants(
  named: string | undefined,
  rules: string | undefined,
): Promise<InvariantsFile | undefined> {
  const path = named ?? (rules !== undefined && isRuleModule(rules) ? rules : undefined);
  if (path === undefined) return undefined;
  const refuse = (why: string) => new UsageError(`Cannot take invariants from ${path}: ${why}`);
  await Deno.stat(path).catch((error) => {
    throw refuse(fileProblem(error));
  });
  const { invariants } = isRuleModule(path) ? await import(pathToFileURL(path).href) : {} as never;
  if (invariants !== undefined) return { path, invariants };
  if (named === undefined) return undefined;
  throw refuse(
    "it does not export them\nWrite it like: " +
      'export const invariants = { "the pack is light": (game) => game.player.inventory.length < 9 };',
  );
}
