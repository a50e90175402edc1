import type { Scenario } from "../run_scenario.ts";
import { readSnapshots, snapshotPathOf, titleOf } from "./snapshot_file.ts";

/**
 * Notes on the stored snapshots that a scenario which has passed did not take. A script's first
 * scenario also speaks for those of scenarios that are gone. Nothing is deleted, since a snapshot
 * may be taken only with other parameters.
 */
export function unusedSnapshots(
  { file, name, siblings = [] }: Scenario,
  taken: Iterable<string>,
): string[] {
  if (file === undefined) return [];
  const path = snapshotPathOf(file), used = new Set([...taken].map((one) => titleOf(name, one)));
  const isOf = (title: string, scenario: string) =>
    title.startsWith(`${JSON.stringify(scenario)} `);
  const isOrphan = (title: string) => !siblings.some((sibling) => isOf(title, sibling));
  return titlesIn(path)
    .filter((title) =>
      isOf(title, name) ? !used.has(title) : name === siblings[0] && isOrphan(title)
    )
    .map((title) => `The snapshot ${title} in ${path} was not taken. Remove it if it is obsolete.`);
}

/** A scenario that takes no snapshot needs no permission, and does not fail on a damaged file. */
function titlesIn(path: string): string[] {
  if (Deno.permissions.querySync({ name: "read", path }).state !== "granted") return [];
  try {
    return [...readSnapshots(path).keys()];
  } catch {
    return [];
  }
}
