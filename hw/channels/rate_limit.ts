/** Keeps the switches in any one minute within a limit. */
export class RateLimit {
  /** When each cycle of the last minute began, oldest first. */
  readonly #starts: number[] = [];

  constructor(readonly perMinute: number) {}

  /** Counts an on together with its off, if both fit, so that an off never has to be refused. */
  allowsCycle(now: number): boolean {
    if (this.perMinute === Infinity) return true;
    while (this.#starts[0] <= now - 60) this.#starts.shift();
    if (2 * (this.#starts.length + 1) > this.perMinute) return false;
    this.#starts.push(now);
    return true;
  }
}
