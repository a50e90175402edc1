// Listen mode on pseudo-terminals: its accuracy on streams that Python paces, and its speed.
import { join } from "@std/path";
import { benchmarkLink, type LinkBenchOptions, type LinkResult, openLink } from "gridbench";
import { withPrefix } from "../base/format.ts";
import { type Figure, meanRatio, median } from "./support/figures.ts";
import { memoryGrowth } from "./support/memory_growth.ts";
import { ROOT, runProgram } from "./support/processes.ts";
import { temporaryFolder } from "./support/temporary_folder.ts";

const PYTHON = "/usr/bin/python3";
const script = (name: string) => join(ROOT, "bench/serial", name);
const ROUNDS = 40, SECONDS = 0.3;
const NAMES = {
  8: "an 8-bit counter",
  16: "a 16-bit counter",
  32: "a 32-bit counter",
  lines: "numbered lines",
  readings: "numbered lines of readings",
  words: "numbered lines of random words",
};

async function startStream(kind: keyof typeof NAMES, pace?: number) {
  const args = [script("stream.py"), String(kind), ...pace ? [String(pace)] : []];
  const sender = new Deno.Command(PYTHON, { args, stdout: "piped" }).spawn();
  const reader = sender.stdout.getReader(), decoder = new TextDecoder();
  let line = "";
  for (let done = false; !done && !line.endsWith("\n");) {
    const piece = await reader.read();
    [line, done] = [line + decoder.decode(piece.value), piece.done];
  }
  const [path, bytes, lost] = line.trim().split(" ");
  return {
    ...{ path, bytes: Number(bytes), lost: Number(lost) },
    async [Symbol.asyncDispose]() {
      sender.kill();
      await sender.status;
    },
  };
}

async function listen(path: string, options: LinkBenchOptions): Promise<LinkResult> {
  const link = await openLink(path);
  return await benchmarkLink(link, { mode: "listen", ...options }).finally(() => link.close());
}

async function* accuracy(): AsyncGenerator<Figure> {
  let miscounted = 0, gaps = 0;
  const streams = [[8, 960], [16, 11_520], ["lines", 100_000], [32, 300_000]] as const;
  for (const [kind, pace] of streams) {
    await using stream = await startStream(kind, pace);
    const { bytesPerSecond, lost, lines } = await listen(stream.path, {
      ...{ send: "g", bytes: stream.bytes },
    });
    miscounted += Math.abs((lines?.lost ?? lost) - stream.lost);
    gaps += stream.lost;
    yield {
      name: `error on ${NAMES[kind]} paced at ${pace * 10} baud`,
      value: 100 * Math.abs(bytesPerSecond / pace - 1),
      unit: "%",
      atMost: 0.1,
      detail: `${withPrefix(bytesPerSecond, "B/s", 6)} against ${withPrefix(pace, "B/s")}`,
    };
  }
  const detail = `of ${gaps} bytes and lines that were left out`;
  yield { name: "miscounted in their gaps", value: miscounted, unit: "", atMost: 0, detail };
}

function compareRates(name: string, ours: number[], theirs: number[]): Figure {
  const { ratio, error } = meanRatio(ours, theirs);
  const [rate, peer] = [ours, theirs].map((rates) => withPrefix(median(rates), "B/s", 3));
  return {
    name,
    value: ratio,
    atLeast: 1,
    detail: `± ${error.toFixed(2)}; medians of ${rate} against ${peer}`,
  };
}

/** A terminal's pace can double from one second to the next, so each round is its own comparison. */
async function* speed(poller: string): AsyncGenerator<Figure> {
  for (const kind of [8, 32, "lines", "readings", "words"] as const) {
    await using stream = await startStream(kind);
    const ours: number[] = [], bare: number[] = [], polled: number[] = [];
    const args = [stream.path, String(SECONDS)];
    for (let round = 0; round < ROUNDS; round++) {
      const result = await listen(stream.path, { duration: SECONDS });
      if (!result.confirmed) throw new Error(`it did not recognise ${NAMES[kind]}`);
      if (result.lost > 0 || result.lines?.lost) throw new Error(`it lost some of ${NAMES[kind]}`);
      ours.push(result.bytesReceived / result.seconds);
      bare.push(+await runProgram(PYTHON, [script("read_only.py"), ...args]));
      polled.push(+await runProgram(poller, args));
    }
    yield compareRates(`checking ${NAMES[kind]}, to bare reads`, ours, bare);
    yield compareRates("the same, to a C loop that polls and checks nothing", ours, polled);
  }
}

export default async function* (): AsyncGenerator<Figure> {
  yield* accuracy();
  await using folder = await temporaryFolder();
  const poller = join(folder.path, "poll_only");
  await runProgram("gcc", ["-O2", "-o", poller, script("poll_only.c")]);
  yield* speed(poller);
  await using stream = await startStream(8);
  yield await memoryGrowth("listening", ["serial", stream.path, "--mode", "listen"], 0.8);
  const analyser = ["pwm", "sigrok:demo", "--channel", "D0", "--sample-rate", "24M"];
  yield await memoryGrowth("a live analyser at 24 MHz", analyser, 1);
}
