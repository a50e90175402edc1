// Gathers what a failed scenario leaves behind.
import type { Game } from "../../core/game/game.ts";
import type { Bench } from "../bench.ts";
import { messageOf } from "../faults.ts";
import { commandLine } from "../reproduce.ts";
import type { Failure, Scenario } from "../run_scenario.ts";
import { SnapshotError } from "../snapshots/check.ts";
import { filterFor } from "./name_filter.ts";
import { DEFAULT_DEVICE, DEFAULT_TIMEOUT_SECONDS, type RunSettings } from "./settings.ts";

const LAST_MESSAGES = 5;

/** `asked` names the parameters that the scenario reads: `run` refuses any other. */
export function reproduceCommand(
  scenario: Scenario,
  settings: RunSettings,
  asked: string[],
): string {
  const { name, file = "", siblings = [] } = scenario;
  const { seed, device, params = {}, timeoutSeconds = DEFAULT_TIMEOUT_SECONDS } = settings;
  return commandLine([
    "run",
    file.startsWith("-") ? `./${file}` : file,
    ...siblings.length > 1 ? ["--filter", filterFor(name, siblings)] : [],
    ...["--seed", String(seed)],
    ...device === DEFAULT_DEVICE ? [] : ["--device", device],
    ...settings.baud === undefined ? [] : ["--baud", String(settings.baud)],
    ...asked.filter((key) => Object.hasOwn(params, key))
      .flatMap((key) => ["--set", `${key}=${params[key]}`]),
    ...timeoutSeconds === DEFAULT_TIMEOUT_SECONDS ? [] : ["--timeout", `${timeoutSeconds}s`],
  ]);
}

async function keep(game: Game, name: string, seed: number): Promise<string | undefined> {
  if (Deno.permissions.querySync({ name: "write", path: ".gridbench" }).state !== "granted") return;
  const { keepRecording } = await import("../reports/recordings.ts");
  return keepRecording(JSON.stringify(game.recording()), { name, seed });
}

export async function explainFailure(
  scenario: Scenario,
  settings: RunSettings,
  bench: Bench,
  error: unknown,
): Promise<Failure> {
  // The game may be broken or the folder read-only; neither may hide the failure itself.
  const attempt = <Part>(what: string, make: () => Part | Promise<Part>) =>
    Promise.try(make).catch((problem) =>
      void bench.events.emit("warning", `Cannot ${what}: ${messageOf(problem)}`)
    );
  const game = bench.games.at(-1);
  return {
    messages: game?.messages.slice(-LAST_MESSAGES) ?? [],
    screen: game && await attempt("draw the screen", () => game.screen().toText()),
    reproduce: scenario.reproduce ??
      reproduceCommand(scenario, settings, Object.keys(bench.params)),
    recording: game &&
      await attempt("save the recording", () => keep(game, scenario.name, bench.seed)),
    snapshot: error instanceof SnapshotError ? error.snapshot : undefined,
  };
}
