import { BucketQueue, HeapQueue } from "./queues.ts";

/** What searches share, so that one costs by the cells it visits and not by the grid's size. */
class Workspace {
  costs = new Float64Array(0);
  /** The last step by which each cell was reached. */
  ways = new Uint8Array(0);
  /** `reached` for a cell that this search has reached, one more once its cost is final. */
  marks = new Uint16Array(0);
  reached = 0;
  readonly buckets = new BucketQueue();
  readonly heap = new HeapQueue();

  begin(size: number): void {
    if (this.marks.length < size) {
      this.costs = new Float64Array(size);
      this.ways = new Uint8Array(size);
      this.marks = new Uint16Array(size);
    }
    if ((this.reached += 2) < 0xffff) return;
    this.marks.fill(0);
    this.reached = 2;
  }
}

/** The one workspace. No search calls its user back, so none can start inside another. */
export const workspace: Workspace = new Workspace();

/** Stands in `ways` for the step by which the start was reached. */
export const NO_WAY = 8;
