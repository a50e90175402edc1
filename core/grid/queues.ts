/** Cells waiting to be searched, cheapest first. */
export interface CellQueue {
  /** Empties it. No later priority is below `lowest`, or below that of the last cell taken. */
  reset(lowest: number): void;
  push(cell: number, priority: number): void;
  /** -1 when it is empty. */
  pop(): number;
}

function doubled<List extends Int32Array | Float64Array>(list: List): List {
  const larger = new (list.constructor as new (length: number) => List)(list.length * 2);
  larger.set(list);
  return larger;
}

/** More than one step can add to a priority: twice the dearest cell, and 2 for the estimate. */
const BUCKETS = 1024;

/**
 * For whole priorities, in constant time. Of equals the newest comes first, which sends A* on
 * toward its goal instead of across every equally good cell.
 */
export class BucketQueue implements CellQueue {
  readonly #heads = new Int32Array(BUCKETS);
  /** Pairs of a cell and the position of the next pair in its bucket; 0 ends the chain. */
  #links = new Int32Array(4096);
  #used = 2;
  #size = 0;
  #current = 0;

  reset(lowest: number): void {
    if (this.#size > 0) this.#heads.fill(0);
    this.#used = 2;
    this.#size = 0;
    this.#current = lowest & (BUCKETS - 1);
  }

  push(cell: number, priority: number): void {
    const at = this.#used, bucket = priority & (BUCKETS - 1);
    if (at === this.#links.length) this.#links = doubled(this.#links);
    this.#links[at] = cell;
    this.#links[at + 1] = this.#heads[bucket];
    this.#heads[bucket] = at;
    this.#used = at + 2;
    this.#size++;
  }

  pop(): number {
    if (this.#size === 0) return -1;
    const heads = this.#heads;
    let bucket = this.#current;
    while (heads[bucket] === 0) bucket = (bucket + 1) & (BUCKETS - 1);
    const at = heads[bucket];
    heads[bucket] = this.#links[at + 1];
    this.#current = bucket;
    this.#size--;
    return this.#links[at];
  }
}

/** For any priorities: a binary heap. */
export class HeapQueue implements CellQueue {
  #cells = new Int32Array(1024);
  #priorities = new Float64Array(1024);
  #size = 0;

  reset(): void {
    this.#size = 0;
  }

  push(cell: number, priority: number): void {
    if (this.#size === this.#cells.length) {
      this.#cells = doubled(this.#cells);
      this.#priorities = doubled(this.#priorities);
    }
    const cells = this.#cells, priorities = this.#priorities;
    let at = this.#size++;
    for (let up = (at - 1) >> 1; at > 0 && priorities[up] >= priority; up = (at - 1) >> 1) {
      cells[at] = cells[up];
      priorities[at] = priorities[up];
      at = up;
    }
    cells[at] = cell;
    priorities[at] = priority;
  }

  pop(): number {
    if (this.#size === 0) return -1;
    const cells = this.#cells, priorities = this.#priorities;
    const top = cells[0], size = --this.#size, priority = priorities[size];
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && priorities[child + 1] < priorities[child]) child++;
      if (priorities[child] >= priority) break;
      cells[at] = cells[child];
      priorities[at] = priorities[child];
      at = child;
    }
    cells[at] = cells[size];
    priorities[at] = priority;
    return top;
  }
}
