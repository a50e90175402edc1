// What a sweep runs: every seed with every combination of parameter values.
import { UsageError } from "../../base/errors.ts";

const MAX_RUNS = 10_000_000;
export const MAX_VARIANTS = 1000;

/** Both ends are included. */
export interface Seeds {
  readonly first: number;
  readonly last: number;
}

/** One value for each parameter, as it was typed. */
export type Variant = Readonly<Record<string, string>>;

export interface Plan {
  readonly seeds: Seeds;
  readonly variants: readonly Variant[];
}

/** Part `index` of `count`, counted from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/**
 * Runs from `start` up to but not including `end`. They are numbered from 0, a seed's variants
 * side by side, so that a sweep which is cut short has tried its variants on the same seeds.
 */
export interface Runs {
  readonly start: number;
  readonly end: number;
}

export function parseSeeds(text: string): Seeds {
  const [, from, to = from] = /^\s*(-?\d+)(?:\s*\.\.\s*(-?\d+))?\s*$/.exec(text) ?? [];
  const [first, last] = [Number(from), Number(to)];
  if (Number.isSafeInteger(first) && Number.isSafeInteger(last) && first <= last) {
    return { first, last };
  }
  throw new UsageError(
    `Cannot use ${JSON.stringify(text)} as seeds\nWrite them like 1..1000, the lower one first.`,
  );
}

export function formatSeeds({ first, last }: Seeds): string {
  return `${first}..${last}`;
}

export function parseShard(text: string): Shard {
  const [, index, count] = (/^\s*(\d{1,8})\s*\/\s*(\d{1,8})\s*$/.exec(text) ?? []).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new UsageError(
    `Cannot use ${JSON.stringify(text)} as a shard\nWrite it like 2/4; the first is 1/4.`,
  );
}

/** Every combination of the values in assignments such as "apple=30,50". */
export function parseVariants(assignments: readonly string[]): Variant[] {
  let variants: Variant[] = [{}];
  for (const assignment of assignments) {
    const refuse = (why: string) =>
      new UsageError(`Cannot use --set ${assignment}: ${why}\nWrite it like --set apple=30,40,50.`);
    const [, name, list] = /^\s*([^=]*?)\s*=(.*)$/s.exec(assignment) ?? [];
    if (!name) throw refuse("it needs a name, = and values");
    const values = list.split(",").map((value) => value.trim());
    if (values.includes("")) throw refuse("a value is empty");
    if (new Set(values).size < values.length) throw refuse("a value is given twice");
    if (Object.hasOwn(variants[0], name)) throw refuse(`"${name}" is set twice`);
    if (variants.length * values.length > MAX_VARIANTS) {
      throw refuse(`that makes over ${MAX_VARIANTS} combinations`);
    }
    variants = variants.flatMap((others) => values.map((value) => ({ ...others, [name]: value })));
  }
  return variants;
}

/** Such as "apple=30 melon=35". */
export function formatVariant(variant: Readonly<Record<string, unknown>>): string {
  return Object.entries(variant).map(([name, value]) => `${name}=${value}`).join(" ");
}

/** The runs of a whole plan, or of one shard: a block of neighbouring seeds. */
export function runsOf(
  { seeds, variants }: Plan,
  { index, count }: Shard = { index: 1, count: 1 },
): Runs {
  const seedCount = seeds.last - seeds.first + 1;
  if (seedCount * variants.length > MAX_RUNS) {
    throw new UsageError(
      `Cannot sweep ${seedCount * variants.length} runs: the limit is ${MAX_RUNS}\n` +
        "Use fewer seeds or values.",
    );
  }
  if (count > seedCount) {
    throw new UsageError(
      `Cannot make ${count} shards of seeds ${formatSeeds(seeds)}\nUse ${seedCount} at most.`,
    );
  }
  const edge = (part: number) => Math.floor(seedCount * part / count) * variants.length;
  return { start: edge(index - 1), end: edge(index) };
}

export function seedOf({ seeds, variants }: Plan, run: number): number {
  return seeds.first + Math.floor(run / variants.length);
}

export function seedsOf(plan: Plan, { start, end }: Runs): Seeds {
  return { first: seedOf(plan, start), last: seedOf(plan, end - 1) };
}
