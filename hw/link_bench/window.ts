/** Fits the 64-byte receive buffer of the Arduino core. */
export const SAFE_WINDOW = 60;
export const LARGEST_WINDOW = 32_768;

/** A window that lasts this long hides the host's own delays, and so has no need to grow. */
const AMPLE_SECONDS = 0.06;
/** So many bytes must pass unharmed at the safe size before a larger one takes the blame. */
const TRIAL_BYTES = 1000;
/** One clean trial can be luck. */
const TRIALS_TO_BLAME = 2;
/** An overrun loses runs of bytes. Less than this in a round is more likely noise on the line. */
const HEAVY_LOSS = { bytes: 8, share: 1 / 20 };
/**
 * A round in which the far end ran dry scores 1, and the score fades each round. One dry spell can
 * be the host's hiccup, so it stays below `starved`; a second within 15 rounds passes it. After
 * growing, one more within 8 rounds is enough.
 */
const DRY_SCORE = { fading: 0.9, starved: 1.2, afterGrowing: 0.5 };
/** A round this near to the wire's own time keeps pace: baud rates are a few per cent off. */
const PACE_MARGIN = 1.03;

/**
 * How many bytes may be in flight. It starts at a size that any board can hold, and grows only
 * while the far end is seen to wait for us. Where growing brings losses twice, and going back ends
 * them twice, it stays small.
 */
export class FlightWindow {
  size: number;
  /** The size at which the far end was shown to overrun. */
  overrunAt: number | undefined;
  /** How long the latest window's worth of bytes took. */
  roundSeconds = 0;
  #adapts: boolean;
  #round = { at: 0, reach: 0, lost: 0 };
  #ranDry = false;
  #dryScore = 0;
  #trial: { from: number; size: number; lost?: number } | undefined;
  #cleanTrials = 0;
  #losesAnyway = false;

  /** `least` is the starting size; a `fixed` window keeps it. */
  constructor(
    private readonly least: number,
    fixed: boolean,
    private readonly roundTrip: number,
    private readonly frameSeconds: number,
  ) {
    this.size = least;
    this.#adapts = !fixed;
  }

  /** Takes the state of the run after each read. */
  update(seconds: number, sent: number, reach: number, lost: number): void {
    this.#ranDry ||= reach >= sent;
    const round = this.#round;
    if (reach - round.reach < this.size) return;
    this.roundSeconds = (seconds - round.at) * this.size / (reach - round.reach);
    this.#round = { at: seconds, reach, lost };
    this.#dryScore = this.#dryScore * DRY_SCORE.fading + Number(this.#ranDry);
    this.#ranDry = false;
    if (!this.#adapts) return;
    const heavyLoss =
      lost - round.lost >= Math.max(HEAVY_LOSS.bytes, (reach - round.reach) * HEAVY_LOSS.share);
    if (this.#trial) this.#judgeTrial(this.#trial, reach, lost);
    else if (heavyLoss && this.size > this.least && !this.#losesAnyway) {
      this.#trial = { from: sent + this.least, size: this.size };
      this.size = this.least;
    } else if (this.#holdsBack()) this.#grow();
  }

  /** Over a long delay there are few rounds to grow in, so each counts double. */
  #grow(): void {
    const factor = this.roundTrip > AMPLE_SECONDS / 2 ? 4 : 2;
    this.size = Math.min(factor * this.size, LARGEST_WINDOW);
  }

  #holdsBack(): boolean {
    const starved = this.#dryScore > DRY_SCORE.starved && this.roundSeconds < AMPLE_SECONDS;
    if (starved) this.#dryScore = DRY_SCORE.afterGrowing;
    // A far end that keeps pace with the wire queues nothing. Once the safe size has fallen short,
    // it gets enough in hand for the line to stay busy through a hiccup of the host.
    const fellShort = this.size > this.least || this.#dryScore > 0;
    const keepsPace = fellShort && this.roundSeconds < PACE_MARGIN * this.size * this.frameSeconds;
    return starved || (keepsPace && this.roundSeconds < AMPLE_SECONDS / 2) ||
      this.roundSeconds < 2 * this.roundTrip;
  }

  #judgeTrial(
    trial: { from: number; size: number; lost?: number },
    reach: number,
    lost: number,
  ): void {
    if (reach < trial.from) return;
    trial.lost ??= lost;
    this.#losesAnyway = lost > trial.lost;
    if (!this.#losesAnyway && reach < trial.from + TRIAL_BYTES) return;
    this.#trial = undefined;
    if (this.#losesAnyway || ++this.#cleanTrials < TRIALS_TO_BLAME) this.size = trial.size;
    else [this.overrunAt, this.#adapts] = [trial.size, false];
  }
}
