import { keepRecording } from "../reports/recordings.ts";
import { commandLine } from "../reproduce.ts";
import { DEFAULT_DEVICE } from "../scenario.ts";
import { seedOf } from "./plan.ts";
import type { Explain } from "./summary.ts";
import type { Sweep } from "./sweep.ts";

/** Gives a failed run its command, and saves its recording. Failing to save is only a warning. */
export function explainer(
  { script, scenario, filter, device, tally }: Sweep,
  warn: (error: unknown) => void,
): Explain {
  const recordings = new Map(tally.recordings());
  const { variants } = tally.plan;
  return (run) => {
    const seed = seedOf(tally.plan, run);
    const assignments = Object.entries(variants[run % variants.length]).map((pair) =>
      pair.join("=")
    );
    const reproduce = commandLine([
      ...["run", script, "--seed", String(seed)],
      ...filter === undefined ? [] : ["--filter", filter],
      ...assignments.flatMap((assignment) => ["--set", assignment]),
      ...device === DEFAULT_DEVICE ? [] : ["--device", device],
    ]);
    const text = recordings.get(run);
    try {
      const name = [...assignments, scenario].join(" ");
      return { reproduce, recording: text && keepRecording(text, { name, seed }) };
    } catch (error) {
      recordings.clear();
      warn(error);
      return { reproduce };
    }
  };
}
