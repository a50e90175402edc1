// Hands the test files that `gridbench test` has found to `deno test`.
import { statSync } from "node:fs";
import { dirname, globToRegExp, join, resolve, SEPARATOR, toFileUrl } from "@std/path";
import { isRuleModule } from "../runner/files/open_rules.ts";
import { ROOT_URL } from "../runner/installation.ts";
import { STOP_PATIENCE_MILLISECONDS } from "../runner/interruption.ts";
import type { ScenarioResult } from "../runner/run_scenario.ts";
import { readResults } from "../runner/runs/results_file.ts";
import {
  isShared,
  RESULTS_VARIABLE,
  type RunSettings,
  toEnvironment,
} from "../runner/runs/settings.ts";
import { isRecording } from "../runner/testing/discover.ts";
import { passSignalOn, runDeno, scratchFolder } from "./child_deno.ts";
import { joinedConfigFlags, type Project, writeJoinedConfig } from "./project.ts";

export interface TestRun {
  readonly files: string[];
  readonly project: Project | undefined;
  readonly settings: RunSettings;
  /** The rules that `--rules` or the project names, for the recordings. */
  readonly named: readonly string[];
  readonly filter?: string;
  readonly junit?: string;
  readonly parallel?: boolean;
  readonly watch?: boolean;
  /** Ends the run as Ctrl-C would, but does not count as an interruption. */
  readonly stop?: AbortSignal;
}

export interface TestOutcome {
  readonly code: number;
  readonly interrupted: boolean;
  readonly results: ScenarioResult[];
  /** Whether any test ran, which may be a plain `Deno.test`. */
  readonly ran: boolean;
}

/** What the project's `exclude` and `test.exclude` leave out. A leading ! takes a path back in. */
export function exclusionsOf(project: Project | undefined): (path: string) => boolean {
  if (!project) return () => false;
  const { exclude = [], test } = project.config;
  const folder = dirname(project.path);
  const rules = [...exclude, ...test?.exclude ?? []].map((glob) => ({
    excludes: !glob.startsWith("!"),
    pattern: globToRegExp(`${join(glob.replace(/^!/, ""), ".")}{,/**}`),
  }));
  return (path) => {
    if (!path.startsWith(folder + SEPARATOR)) return false;
    const inside = path.slice(folder.length + 1);
    return rules.findLast(({ pattern }) => pattern.test(inside))?.excludes ?? false;
  };
}

/** A test module that declares a test for each recording. */
function writeRecordingsModule(
  recordings: string[],
  named: readonly string[],
  folder: string,
): string {
  const path = join(folder, "recordings.js");
  const source = JSON.stringify(new URL("runner/testing/recording_tests.ts", ROOT_URL));
  Deno.writeTextFileSync(
    path,
    `import { registerRecordings } from ${source};\n` +
      `registerRecordings(${JSON.stringify(recordings)}, ${JSON.stringify(named)});\n`,
  );
  return path;
}

/** SIGTERM lets a scenario close its devices; SIGINT then ends `deno test` whatever it is doing. */
function stopGently(child: Deno.ChildProcess): void {
  const timer = setTimeout(() => child.kill("SIGINT"), STOP_PATIENCE_MILLISECONDS);
  child.status.finally(() => clearTimeout(timer));
  passSignalOn(child, "SIGTERM");
}

/** An earlier run's file does not count, and a pipe cannot be read back. */
function listsTest(junitPath: string, since: number): boolean {
  const info = statSync(junitPath, { throwIfNoEntry: false });
  if (!info?.isFile() || info.mtimeMs < since) return false;
  return /<testcase (?![^>]*>\s*<skipped)/.test(Deno.readTextFileSync(junitPath));
}

export async function denoTest(
  { files, project, settings, named, filter, junit, parallel, watch, stop }: TestRun,
): Promise<TestOutcome> {
  using folder = scratchFolder();
  const recordings = files.filter(isRecording);
  const resultsPath = join(folder.path, "results.jsonl");
  Deno.writeTextFileSync(resultsPath, "");
  await writeJoinedConfig(project, folder.path);
  const junitPath = resolve(junit ?? join(folder.path, "junit.xml"));
  const realDevice = isShared(settings.device);
  const args = [
    ...["test", "-A", "--no-check", ...joinedConfigFlags(folder.path)],
    ...filter === undefined ? [] : [`--filter=${filter}`],
    `--junit-path=${junitPath}`,
    ...parallel && !realDevice ? ["--parallel"] : [],
    ...watch
      ? [
        recordings.length > 0
          ? `--watch=${[...recordings, ...named.filter(isRuleModule)].join(",")}`
          : "--watch",
      ]
      : [],
    ...settings.update ? ["--update-snapshots"] : [],
    // As a URL, a name with * or [ in it is not taken for a glob.
    ...files.filter((file) => !isRecording(file)).map((file) => toFileUrl(file).href),
    // With no file at all, as in an empty shard, Deno would look for tests by itself.
    ...recordings.length > 0 || files.length === 0
      ? [writeRecordingsModule(recordings, named, folder.path)]
      : [],
  ];
  const env = { ...toEnvironment(settings), [RESULTS_VARIABLE]: watch ? "" : resultsPath };
  // The terminal's Ctrl-C would end `deno test` at once, with a real board's outputs still on.
  // On Windows a detached process has no console to print on, so a scenario holds Ctrl-C back.
  const detached = realDevice && Deno.build.os !== "windows";
  let interrupted = false;
  const start = Date.now();
  const code = await runDeno({ args, env, detached }, (child) => {
    interrupted = true;
    stopGently(child);
  }, (child) => stop?.addEventListener("abort", () => stopGently(child)));
  const results = readResults(resultsPath);
  return { code, interrupted, results, ran: results.length > 0 || listsTest(junitPath, start) };
}
