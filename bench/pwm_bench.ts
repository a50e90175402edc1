// The `pwm` command, as a whole process, beside sigrok-cli's PWM decoder.
import { existsSync } from "node:fs";
import { join } from "@std/path";
import { SAMPLES } from "../tests/support/tools.ts";
import { requireSigrok, saved, savedSession, timed } from "./support/captures.ts";
import { type Benchmark, type Figure, median } from "./support/figures.ts";
import { CLI, peakMemory } from "./support/processes.ts";

/** A square wave at 12 million samples a second, in chunks that each hold whole periods. */
function session(name: string, period: number, chunkBytes: number, chunks: number): string {
  const chunk = Uint8Array.from({ length: chunkBytes }, (_, n) => +(n % period >= period / 2));
  return savedSession(name, 12e6, new Array(chunks).fill(chunk));
}

/** The public capture where it is at hand, or else a generated one of its size. */
function capture(name: string, generate: () => string): { path: string; label: string } {
  const path = join(SAMPLES, "captures", name);
  return existsSync(path) ? { path, label: name } : { path: generate(), label: "a generated file" };
}

const pwmArgs = (path: string) => [...CLI, "pwm", path, "--json"];

async function timesOf(path: string, runs: number): Promise<number[]> {
  const times = [];
  while (times.length < runs) times.push((await timed(Deno.execPath(), pwmArgs(path))).seconds);
  return times;
}

async function besideSigrok(): Promise<Figure> {
  requireSigrok();
  const { path, label } = capture("clock-1mhz-1-channel.sr", () => session("a.sr", 12, 12e5, 10));
  const [{ periods }] = JSON.parse((await timed(Deno.execPath(), pwmArgs(path))).output).channels;
  // Ours runs before and after its peer, so that a change in the machine's load falls on both.
  const before = await timesOf(path, 3);
  const theirs = await timed("sigrok-cli", ["-i", path, "-P", "pwm"]);
  const ours = median([...before, ...await timesOf(path, 4)]);
  const duties = theirs.output.split("%").length - 1;
  if (duties !== periods) throw new Error(`sigrok-cli found ${duties} periods, and we ${periods}`);
  return {
    name: "pwm on a million periods, against sigrok-cli -P pwm",
    value: theirs.seconds / ours,
    atLeast: 50,
    detail: `${ours.toFixed(3)} s against ${
      theirs.seconds.toFixed(1)
    } s of processor time, ${label}`,
  };
}

async function streamedMemory(): Promise<Figure> {
  const generate = () => session("b.sr", 50_000, 100_000, 2000);
  const { path, label } = capture("pwm-lidarlite-distance.sr", generate);
  return {
    name: "peak memory on a session that inflates to 200 MB",
    value: await peakMemory(Deno.execPath(), pwmArgs(path)) / 1e6,
    unit: "MB",
    atMost: 200,
    detail: label,
  };
}

const rows = (count: number, row: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => row(n)).join("\n") + "\n";

/** Each makes a file of a usual size times `scale`. */
const GROWING: Record<string, (scale: number) => string> = {
  ".sr": (scale) => session("c.sr", 12, 12e5 * Math.min(1, scale), 30 * Math.max(1, scale)),
  VCD: (scale) =>
    saved(
      "c.vcd",
      "$timescale 1ns $end $var wire 1 ! a $end $enddefinitions $end\n" +
        rows(2e5 * scale, (n) => `#${n * 500 + n * n % 97}\n${n % 2}!`),
    ),
  CSV: (scale) =>
    saved(
      "c.csv",
      "Time (s),CH1\n" + rows(1e5 * scale, (n) => `${n}e-6,${n % 40 < 10 ? 3.3 : 0.02}`),
    ),
};

/** The time on a file of a hundredth the size is taken away, so that start-up hides nothing. */
async function* growth(): AsyncGenerator<Figure> {
  for (const [format, generate] of Object.entries(GROWING)) {
    const startUp = median(await timesOf(generate(0.01), 3));
    const small = median(await timesOf(generate(1), 3)) - startUp;
    const large = (await timesOf(generate(10), 1))[0] - startUp;
    yield {
      name: `time on ten times as much ${format}, without start-up`,
      value: large / small,
      atMost: 11,
      detail: `${large.toFixed(2)} s against ${small.toFixed(2)} s of processor time`,
    };
  }
}

const benchmark: Benchmark = async function* () {
  yield await streamedMemory();
  yield* growth();
  yield await besideSigrok();
};
export default benchmark;
