// The `pwm` command, as a whole process, beside sigrok-cli's PWM decoder.
import { existsSync } from "node:fs";
import { zipSync } from "fflate";
import { join } from "@std/path";
import { CLI_ARGS, scratchFolder } from "../tests/support/cli.ts";
import { onPath, SAMPLES } from "../tests/support/tools.ts";
import { type Benchmark, type Figure, median } from "./support/figures.ts";
import { peakMemory, runProgram } from "./support/processes.ts";

const folder = scratchFolder();

function saved(name: string, content: string | Uint8Array): string {
  const path = join(folder, name);
  Deno.writeFileSync(path, typeof content === "string" ? encode(content) : content);
  return path;
}

const encode = (text: string) => new TextEncoder().encode(text);

/** A square wave on a probe named 1, in chunks that each hold whole periods. */
function session(name: string, period: number, chunkBytes: number, chunks: number): string {
  const chunk = Uint8Array.from({ length: chunkBytes }, (_, n) => +(n % period >= period / 2));
  const metadata = "[device 1]\ncapturefile=logic-1\ntotal probes=1\nsamplerate=12 MHz\n" +
    "probe1=1\nunitsize=1\n";
  const members = Array.from({ length: chunks }, (_, n) => [`logic-1-${n + 1}`, chunk]);
  const files = { version: encode("2"), metadata: encode(metadata) };
  return saved(name, zipSync({ ...files, ...Object.fromEntries(members) }, { level: 1 }));
}

/** The public capture where it is at hand, or else a generated one of its size. */
function capture(name: string, generate: () => string): { path: string; label: string } {
  const path = join(SAMPLES, "captures", name);
  return existsSync(path) ? { path, label: name } : { path: generate(), label: "a generated file" };
}

const pwmArgs = (path: string) => [...CLI_ARGS, "pwm", path, "--json"];

async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

async function periodsIn(path: string): Promise<number> {
  return JSON.parse(await runProgram(Deno.execPath(), pwmArgs(path))).channels[0].periods;
}

async function timesOf(path: string, runs: number): Promise<number[]> {
  const times = [];
  while (times.length < runs) times.push(await secondsOf(() => periodsIn(path)));
  return times;
}

async function besideSigrok(): Promise<Figure> {
  if (!onPath("sigrok-cli")) throw new Error("there is no sigrok-cli (apt install sigrok-cli)");
  const { path, label } = capture("clock-1mhz-1-channel.sr", () => session("a.sr", 12, 12e5, 10));
  const periods = await periodsIn(path);
  // Ours runs before and after its peer, so that a change in the machine's load falls on both.
  const before = await timesOf(path, 3);
  let decoded = "";
  const theirs = await secondsOf(async () => {
    decoded = await runProgram("sigrok-cli", ["-i", path, "-P", "pwm"]);
  });
  const ours = median([...before, ...await timesOf(path, 4)]);
  const duties = decoded.split("%").length - 1;
  if (duties !== periods) throw new Error(`sigrok-cli found ${duties} periods, and we ${periods}`);
  return {
    name: "pwm on a million periods, against sigrok-cli -P pwm",
    value: theirs / ours,
    atLeast: 20,
    detail: `${ours.toFixed(3)} s against ${theirs.toFixed(1)} s, ${label}`,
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
  ".sr": (scale) => session("c.sr", 12, 12e5, 10 * scale),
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

async function* growth(): AsyncGenerator<Figure> {
  for (const [format, generate] of Object.entries(GROWING)) {
    const runs = [];
    for (const scale of [1, 10]) {
      const args = pwmArgs(generate(scale));
      let bytes = 0;
      const seconds = await secondsOf(async () => bytes = await peakMemory(Deno.execPath(), args));
      runs.push({ seconds, text: `${seconds.toFixed(2)} s and ${Math.round(bytes / 1e6)} MB` });
    }
    yield {
      name: `time on ten times as much ${format}`,
      value: runs[1].seconds / runs[0].seconds,
      atMost: 11,
      detail: `${runs[1].text} against ${runs[0].text}`,
    };
  }
}

const benchmark: Benchmark = async function* () {
  yield await streamedMemory();
  yield* growth();
  yield await besideSigrok();
};
export default benchmark;
