/** Decides when a script may take its next turn, under pause, step and a speed limit. */
export class Pacer {
  paused = false;
  /** The most turns a second; null is no limit. */
  speed: number | null = null;
  #steps = 0;
  #lastTurnMs = -Infinity;

  get holdsBack(): boolean {
    return this.paused || this.speed !== null;
  }

  /** How long the next turn has to wait. */
  get waitMs(): number {
    if (this.paused) return this.#steps > 0 ? 0 : Infinity;
    if (this.speed === null) return 0;
    return Math.max(0, this.#lastTurnMs + 1000 / this.speed - performance.now());
  }

  pause(): void {
    this.paused = true;
    this.#steps = 0;
  }

  /** Lets one more turn through; a running script is paused instead. */
  step(): void {
    if (this.paused) this.#steps++;
    else this.pause();
  }

  takeTurn(): void {
    if (this.#steps > 0) this.#steps--;
    this.#lastTurnMs = performance.now();
  }
}
