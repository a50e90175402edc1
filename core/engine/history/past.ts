import { ActionTable } from "./action_table.ts";
import type { EditBatch } from "./edits.ts";
import { StepLog } from "./step_log.ts";
import { Trends } from "./trends.ts";

/** All that was done to a game after its set-up, with the checks that a replay must meet. */
export class Past {
  readonly actions = new ActionTable();
  readonly log = new StepLog();
  readonly trends = new Trends();
  /** In the order in which they were made. */
  batches: EditBatch[] = [];

  /** The number of actions, refused ones included. */
  get steps(): number {
    return this.log.length - 1;
  }

  /** For a game that has not acted yet. */
  copyFrom(other: Past): void {
    for (const action of other.actions.list) this.actions.numberOf(action);
    this.log.copyFrom(other.log);
    this.batches = [...other.batches];
    this.trends.runs.clear();
    for (const [label, runs] of other.trends.runs) this.trends.runs.set(label, [...runs]);
  }

  /** Goes back to just before the action that followed `step`. */
  cutAfter(step: number): void {
    this.log.length = step + 1;
    this.trends.cutAfter(step);
    const isLater = ({ after, event }: EditBatch) => after > step || (after === step && event > 0);
    this.batches.length = this.batches.findLastIndex((batch) => !isLater(batch)) + 1;
  }
}
