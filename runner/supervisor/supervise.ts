// Runs scenarios so that even one which freezes the process does not take the others with it.
import type { Board } from "../../hw/board/board.ts";
import { Command, OUR_FIRMWARE } from "../../hw/firmata/protocol.ts";
import { Bench } from "../bench.ts";
import { TimeoutError } from "../guard.ts";
import { describeError, type Scenario, type ScenarioResult } from "../run_scenario.ts";
import { reviveResult } from "../runs/results_file.ts";
import { timeoutOf } from "../runs/run_checked.ts";
import { printResult, runInTurn, type TurnOptions } from "../runs/run_in_turn.ts";
import { isShared, type RunSettings } from "../runs/settings.ts";
import { type Handover, takeHandover, Watchdog } from "./watchdog.ts";

/** A scenario's result, or a real board that the scenario after the last result has opened. */
type Note = { index: number; result: ScenarioResult } | { board: string; baud?: number };

/** Connecting resets our firmware, but another only where opening the port restarts the board. */
async function reset(board: Board, warnings: string[]): Promise<void> {
  if (board.firmware === OUR_FIRMWARE) return;
  await board.link!.write(Uint8Array.of(Command.reset));
  await board.sleep("50ms");
  warnings.push(`${board.device} was reset: its pins are low, which turns active-low outputs on`);
}

/** The frozen process could not reach its boards. */
export async function resetBoards(
  devices: string[],
  settings: RunSettings,
  bauds?: ReadonlyMap<string, number | undefined>,
): Promise<string[]> {
  const warnings: string[] = [];
  for (const device of new Set(devices)) {
    const bench = new Bench(settings);
    await bench.board(device, { baud: bauds?.get(device) }).then((board) => reset(board, warnings))
      .finally(() => bench.close())
      .catch((error) =>
        warnings.push(`Cannot make the outputs of ${device} safe: ${describeError(error).message}`)
      );
  }
  return warnings;
}

/** The results up to and including the scenario that froze the process before this one. */
async function recover(
  { notes, interrupted }: Handover<Note>,
  scenarios: readonly Scenario[],
  options: TurnOptions,
): Promise<ScenarioResult[]> {
  const results: ScenarioResult[] = [];
  const boards = new Map<string, number | undefined>();
  for (const note of notes) {
    if ("board" in note) boards.set(note.board, note.baud);
    else {
      if (note.index === results.length) boards.clear();
      results[note.index] = reviveResult(note.result);
    }
  }
  const frozen = scenarios[results.length];
  if (!frozen) return results;
  const { reproduceCommand } = await import("../runs/explain.ts");
  const cause = interrupted ? "Interrupted" : new TimeoutError(timeoutOf(frozen, options)).message;
  const result: ScenarioResult = {
    name: frozen.name,
    outcome: "error",
    seed: options.seed,
    file: frozen.file,
    measurements: [],
    warnings: await resetBoards([...boards.keys()], options, boards),
    error: { fault: "script", message: `${cause}\nIt was in a loop that never yields.`, at: [] },
    failure: {
      messages: [],
      reproduce: reproduceCommand(frozen, options, Object.keys(options.params ?? {})),
    },
  };
  printResult(result, options.json);
  return [...results, result];
}

/** `restart` is the command that starts this same run again. */
export async function supervise(
  scenarios: readonly Scenario[],
  options: TurnOptions,
  restart: string[],
): ReturnType<typeof runInTurn> {
  const handover = takeHandover<Note>();
  const results = handover ? await recover(handover, scenarios, options) : [];
  const watchdog = new Watchdog<Note>(restart);
  results.forEach((result, index) => watchdog.note({ index, result }));
  return await runInTurn(scenarios, {
    ...options,
    results,
    signal: handover?.interrupted ? AbortSignal.abort() : watchdog.signal,
    onWaiting: watchdog.watch,
    check: watchdog.check,
    onResult: (result, index) => watchdog.note({ index, result }),
    watcher: {
      begin: (_, bench) =>
        bench.events.on("board", ({ device }) => {
          if (!isShared(device)) return;
          watchdog.note({ board: device });
          bench.events.on("link", ({ name, line }) => {
            if (name === device) watchdog.note({ board: device, baud: line.baud });
          });
        }),
      end: () => watchdog.rest(),
    },
  });
}
