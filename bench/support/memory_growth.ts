import { withPrefix } from "../../base/format.ts";
import type { Figure } from "./figures.ts";
import { CLI, peakMemory } from "./processes.ts";

/** How much more memory a command holds when its `--duration` is ten times as long. */
export async function memoryGrowth(name: string, args: string[], seconds: number): Promise<Figure> {
  const peak = (seconds: number) =>
    peakMemory(Deno.execPath(), [...CLI, ...args, "--duration", String(seconds)]);
  const short = await peak(seconds), long = await peak(10 * seconds);
  return {
    name: `peak memory over a 10× longer run, ${name}`,
    value: long / short,
    atMost: 1.25,
    detail: `${withPrefix(long, "B", 3)} against ${withPrefix(short, "B", 3)}`,
  };
}
