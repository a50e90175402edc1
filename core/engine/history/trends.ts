import type { Status } from "../rules.ts";

/**
 * The values of the status line at every step, so that a mismatch can be put in numbers. Each label
 * has a flat list of runs: first step, value there, change a step. Steady hunger is one run.
 */
export class Trends {
  readonly runs = new Map<string, number[]>();

  add(step: number, statuses: readonly Status[]): void {
    for (const { label, value } of statuses) {
      if (!Number.isFinite(value)) continue;
      const runs = this.runs.get(label);
      if (!runs) {
        this.runs.set(label, [step, value, 0]);
        continue;
      }
      const at = runs.length - 3, steps = step - runs[at], start = runs[at + 1];
      if (start + runs[at + 2] * steps === value) continue;
      if (steps === 1 && start + (value - start) === value) runs[at + 2] = value - start;
      else runs.push(step, value, 0);
    }
  }

  valueAt(label: string, step: number): number | undefined {
    const runs = this.runs.get(label) ?? [];
    let at = runs.length - 3;
    while (at >= 0 && runs[at] > step) at -= 3;
    return at < 0 ? undefined : runs[at + 1] + runs[at + 2] * (step - runs[at]);
  }

  /** Forgets what came after `step`. */
  cutAfter(step: number): void {
    for (const [label, runs] of this.runs) {
      while (runs[runs.length - 3] > step) runs.length -= 3;
      if (runs.length === 0) this.runs.delete(label);
      else if (runs[runs.length - 3] === step) runs[runs.length - 1] = 0;
    }
  }
}
