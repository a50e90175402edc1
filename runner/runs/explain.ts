// Gathers what a failed scenario leaves behind.
import type { Bench } from "../bench.ts";
import { messageOf } from "../faults.ts";
import { commandLine } from "../reproduce.ts";
import type { Failure, Scenario } from "../run_scenario.ts";
import { SnapshotError } from "../snapshots/check.ts";
import { describeFirmware } from "./firmware_failure.ts";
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

async function keep(
  text: string,
  name: string,
  seed: number,
  ending?: string,
): Promise<string | undefined> {
  if (Deno.permissions.querySync({ name: "write", path: ".gridbench" }).state !== "granted") return;
  const { keepRecording } = await import("../reports/recordings.ts");
  return keepRecording(text, { name, seed, ending });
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
  const keepPins = (vcd: () => string) =>
    attempt("save the pins' edges", () => keep(vcd(), scenario.name, bench.seed, "vcd"));
  const firmware = await Promise.all(bench.firmwares.map((one) => describeFirmware(one, keepPins)));
  return {
    messages: game?.messages.slice(-LAST_MESSAGES) ?? [],
    screen: game && await attempt("draw the screen", () => game.screen().toText()),
    reproduce: scenario.reproduce ??
      reproduceCommand(scenario, settings, Object.keys(bench.params)),
    recording: game &&
      await attempt(
        "save the recording",
        () => keep(JSON.stringify(game.recording()), scenario.name, bench.seed),
      ),
    ...firmware.length > 0 && { firmware },
    snapshot: error instanceof SnapshotError ? error.snapshot : undefined,
  };
}
