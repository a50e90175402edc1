// What `fuzz` and `shrink` do with a bug: print it, and write its test.
import { existsSync } from "node:fs";
import { Option } from "@commander-js/extra-typings";
import { UsageError } from "../../base/errors.ts";
import { counted } from "../../base/format.ts";
import { indent, plain, unpainted } from "../../base/text.ts";
import type { Bug } from "../../core/bugs/bug.ts";
import type { Step } from "../../core/bugs/checked_game.ts";
import { scriptFrames } from "../../runner/faults.ts";
import { writeAtomically } from "../../runner/files/write_atomically.ts";
import { commandLine } from "../../runner/reproduce.ts";
import { paint } from "../../terminal/style.ts";
import { type BugSources, bugTestSource } from "./bug_test_source.ts";

const LISTED_RUNS = 30;

/** Where the regression test goes. */
export const testFileOption = new Option(
  "--out <file>",
  "where to write the regression test; by default it is named after the invariant",
).argParser((path) => {
  if (!existsSync(path)) return path;
  throw new UsageError(`Cannot write the test to ${path}: it exists\nChoose another name.`);
});

/** Writes the bug's test, over no other file, and returns its path. */
export function writeBugTest(bug: Bug, wanted: string | undefined, sources: BugSources): string {
  const stem = bug.invariant.toLowerCase().match(/[a-z\d]+/g)?.join("_").slice(0, 60) ?? "bug";
  let path = wanted ?? `${stem}_test.ts`;
  for (let copy = 2; existsSync(path); copy++) path = `${stem}_${copy}_test.ts`;
  writeAtomically(path, bugTestSource(bug, path, sources));
  return path;
}

/** A bug as `--json` gives it. */
export function bugJson(bug: Bug, test: string): object {
  const { invariant, message, seed, steps, stepsBefore, repeats } = bug;
  return { invariant, message: unpainted(message), seed, steps, stepsBefore, repeats, test };
}

/** A bug as the terminal shows it. */
export function bugText(bug: Bug, test: string): string {
  const { invariant, message, seed, steps, stepsBefore, repeats, cause } = bug;
  const runs = runsOf(steps), hidden = runs.length - LISTED_RUNS;
  const lines = [
    `"${invariant}" broke on seed ${seed}, after ${counted(stepsBefore, "step")}:`,
    indent([unpainted(message), ...scriptFrames(cause)].join("\n")),
    "",
    repeats
      ? `Shrunk to ${counted(steps.length, "step")}${steps.length > 0 ? ":" : "."}`
      : "The same steps played differently a second time, so they were not shrunk. Look for " +
        "Math.random, a clock, or state outside the components.",
    ...hidden > 0 ? [`  (${hidden} earlier lines are in the test)`] : [],
    ...runs.slice(-LISTED_RUNS).map(indent),
    "",
    ...hidden > 0 ? ["For a shorter test, give fuzz a small --map with the things involved."] : [],
    `Wrote ${test}. To see it fail: ${commandLine(["test", test])}`,
  ];
  return `${paint("red", "✗")} ${plain(lines.join("\n"), { keepLines: true })}`;
}

/** Each step in words, and a step that comes several times in a row once. */
function runsOf(steps: readonly Step[]): string[] {
  const runs: { text: string; count: number }[] = [];
  for (const step of steps) {
    const words = typeof step === "string" ? [step] : Object.values(step);
    const text = words.map((word) => typeof word === "string" ? word : JSON.stringify(word))
      .join(" ");
    if (runs.at(-1)?.text === text) runs.at(-1)!.count++;
    else runs.push({ text, count: 1 });
  }
  return runs.map(({ text, count }) => count > 1 ? `${text} ×${count}` : text);
}
