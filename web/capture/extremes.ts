/** How many entries of one level an entry of the next sums up. */
const FAN = 16;

type Reader = (index: number) => number;

/** The least and the greatest of any stretch of a long series, without going through it. */
export class Extremes {
  readonly #levels: { least: Reader; most: Reader }[];

  /** It keeps about a byte for each value, and calls `value` again for the ends of a stretch. */
  constructor(length: number, value: Reader) {
    this.#levels = [{ least: value, most: value }];
    for (let count = Math.floor(length / FAN); count > 0; count = Math.floor(count / FAN)) {
      const below = this.#levels.at(-1)!;
      const least = new Float64Array(count).fill(Infinity);
      const most = new Float64Array(count).fill(-Infinity);
      for (let at = 0; at < count * FAN; at++) {
        const entry = Math.floor(at / FAN);
        least[entry] = Math.min(least[entry], below.least(at));
        most[entry] = Math.max(most[entry], below.most(at));
      }
      this.#levels.push({ least: (at) => least[at], most: (at) => most[at] });
    }
  }

  /** Of the values from `first` up to `after`. */
  between(first: number, after: number): [least: number, most: number] {
    let least = Infinity, most = -Infinity;
    for (let depth = 0; first < after; depth++, first /= FAN, after /= FAN) {
      const level = this.#levels[depth];
      while (first < after && (first % FAN !== 0 || after % FAN !== 0)) {
        const at = first % FAN !== 0 ? first++ : --after;
        least = Math.min(least, level.least(at));
        most = Math.max(most, level.most(at));
      }
    }
    return [least, most];
  }
}
