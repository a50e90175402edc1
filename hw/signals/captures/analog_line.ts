// An analog channel, read with its thresholds and with others, to see whether they agree.
import { counted, figure, percent } from "../../../base/format.ts";
import type { LevelSink } from "../waveform/trace.ts";
import { type ChosenThresholds, Comparator } from "./threshold.ts";

/** A triangle wave spends 20% of its time between the thresholds; noise spends about half. */
const NOISE_SHARE = 0.3;
/** Two counts of edges disagree when they differ by this share, and by more than a period's two. */
const DISAGREEMENT = 0.1;
/** What takes less of the time is the exception: a spike, or a sample on an edge. */
const RARE_SHARE = 0.05;
/** So many pulses of one sample are no longer the odd glitch. */
const LONE_SAMPLE_SHARE = 0.2;
const LEAST_LONE_SAMPLES = 4;
/** The second opinions, as shares of the range. */
const OTHERS = { wide: [0.25, 0.75], lower: [0.1, 0.2], upper: [0.8, 0.9] } as const;

export class AnalogLine {
  readonly #main: Comparator;
  readonly #others?: Record<keyof typeof OTHERS, Comparator>;
  #lastEdge = -Infinity;
  #loneSamples = 0;

  constructor(readonly name: string, readonly thresholds: ChosenThresholds, sink: LevelSink) {
    this.#main = new Comparator(thresholds, sink);
    if (thresholds.from !== "range") return;
    const [wide, lower, upper] = Object.values(OTHERS)
      .map(([low, high]) => new Comparator({ low: this.#at(low), high: this.#at(high) }));
    this.#others = { wide, lower, upper };
  }

  sample(time: number, value: number): void {
    const main = this.#main, { edges } = main;
    main.sample(time, value);
    if (main.edges > edges) {
      if (main.samples === this.#lastEdge + 1) this.#loneSamples++;
      this.#lastEdge = main.samples;
    }
    if (!this.#others) return;
    this.#others.wide.sample(time, value);
    this.#others.lower.sample(time, value);
    this.#others.upper.sample(time, value);
  }

  /**
   * The strongest reason to doubt the edges, if there is one. `everySample` is false for a file
   * that holds only the changes.
   */
  doubts(everySample = true): string[] {
    const doubt = this.#fewSteps() ?? this.#spike() ??
      (everySample ? this.#noise() ?? this.#undersampled() : undefined) ?? this.#hysteresis();
    return doubt ? [`${this.name} ${doubt}`] : [];
  }

  #at(share: number): number {
    const { min, max } = this.thresholds.range!;
    return min + share * (max - min);
  }

  #flag(other: keyof typeof OTHERS): string {
    return `--threshold ${
      OTHERS[other].map((share) => +this.#at(share).toPrecision(3)).join("..")
    }`;
  }

  #fewSteps(): string | undefined {
    const { between, samples } = this.#main;
    if (this.thresholds.from !== "steps" || between < RARE_SHARE * samples) return;
    return "spans only a few ADC steps, so its edges may be noise. Record it at a finer scale.";
  }

  #noise(): string | undefined {
    const share = this.#main.between / this.#main.samples;
    if (!(share > NOISE_SHARE)) return;
    return `has no two clear levels (${Math.round(share * 100)}% of its samples lie between the ` +
      "thresholds), so its edges may be noise. --threshold sets them.";
  }

  #undersampled(): string | undefined {
    const lone = this.#loneSamples;
    if (lone < Math.max(LEAST_LONE_SAMPLES, LONE_SAMPLE_SHARE * this.#main.edges)) return;
    return `has ${
      figure(lone)
    } pulses of a single sample, so its edges may be noise, peak-detect ` +
      "rows, or a signal too fast for the sample rate.";
  }

  #spike(): string | undefined {
    if (!this.#others) return;
    const { highs, samples } = this.#main, { lower, upper } = this.#others;
    const sides = [
      ["lower", highs, lower.highs],
      ["upper", samples - highs, samples - upper.highs],
    ] as const;
    const [side] =
      sides.find(([, rare, usual]) =>
        rare < RARE_SHARE * samples && usual > 4 * rare + 0.01 * samples
      ) ?? [];
    if (!side) return;
    const [ours, theirs] = [this.#main, this.#others[side]].map(({ edges, highs }) =>
      `${counted(edges, "edge")} and ${percent(highs / samples)} high`
    );
    return `may have a spike that widens its range: it has ${ours}, but ${theirs} with ` +
      `${this.#flag(side)}.`;
  }

  #hysteresis(): string | undefined {
    const { edges } = this.#main, wide = this.#others?.wide.edges ?? edges;
    if (edges - wide <= Math.max(2, DISAGREEMENT * edges)) return;
    return `has ${figure(edges)} edges, but ${figure(wide)} with the wider ${
      this.#flag("wide")
    }, ` +
      "so its edges may be noise.";
  }
}
