import * as gridbench from "../../mod.ts";
import { Bench } from "../../runner/bench.ts";
import { messageOf } from "../../runner/faults.ts";
import { openDashboard } from "../dashboard.ts";

/** Runs inside `deno repl`, and puts the API and a ready bench in its scope. */
export async function start(
  options: { seed: number; device: string; dashboard?: boolean },
): Promise<void> {
  const bench = new Bench({ ...options, realTime: true });
  if (options.dashboard) (await openDashboard()).begin("REPL", bench);
  const board = await bench.lazyBoard();
  board.onError = (error) => console.error(messageOf(error));
  Object.assign(globalThis, gridbench, { bench, board, game: bench.game() });
}
