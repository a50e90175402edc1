/** What snapshots may cost before they are thinned out: enough for some hundreds of turns. */
const SAVINGS_MS = 60;
/** Their share of a script's time after that. */
const SHARE = 0.02;
/** A script that sleeps is in no hurry, so they get this much more of the time that it slept. */
const SLEEP_SHARE = 0.07;
/** A page gets this many a second whatever they cost, short of a tenth of the script's time. */
const LEAST_PER_SECOND = 10;

/** Rations snapshots, so that a slow script gets one every turn and a fast one is not held up. */
export class Allowance {
  #balanceMs = SAVINGS_MS;
  #spentAt = 0;
  #nextAt = 0;

  constructor(private readonly now: () => number = () => performance.now()) {}

  get covers(): boolean {
    return this.now() >= this.#nextAt;
  }

  creditSleep(milliseconds: number): void {
    const credit = milliseconds * SLEEP_SHARE;
    this.#balanceMs = Math.min(SAVINGS_MS, this.#balanceMs + credit);
    this.#nextAt -= credit / SHARE;
  }

  spend(work: () => void): void {
    const start = this.now();
    work();
    const end = this.now(), cost = end - start;
    const earned = Math.min(SAVINGS_MS, this.#balanceMs + (start - this.#spentAt) * SHARE);
    this.#balanceMs = Math.max(earned, 0) - cost;
    this.#spentAt = end;
    const longest = Math.max(1000 / LEAST_PER_SECOND, cost * 10);
    this.#nextAt = end + Math.min(longest, -this.#balanceMs / SHARE);
  }
}
