// The link benchmark on pseudo-terminals: its accuracy, and its speed beside pyserial and serialport.
import { existsSync } from "node:fs";
import { cpuUsage } from "node:process";
import { fromFileUrl } from "@std/path";
import { benchmarkLink, type LinkBenchOptions, type LinkResult, openLink } from "gridbench";
import { withPrefix } from "../base/format.ts";
import { type Figure, median } from "./support/figures.ts";
import { memoryGrowth } from "./support/memory_growth.ts";
import { runProgram } from "./support/processes.ts";

const inCheckout = (path: string) => fromFileUrl(new URL(`../${path}`, import.meta.url));
const PYTHON = "/usr/bin/python3";
const NODE_FOLDER = inCheckout(".gridbench/cache/node-serialport");
/** A round lands in one of two modes, by which cores the kernel picks, so it takes many. */
const ROUNDS = 11, SECONDS = 0.3;

interface Speed {
  readonly rate: number;
  readonly roundTrip: number;
}

/** An echo in a process of its own, paced to so many bytes a second or not at all. */
async function startEcho(pace?: number): Promise<{ path: string } & AsyncDisposable> {
  const args = [inCheckout("bench/serial/echo.py"), ...pace ? [String(pace)] : []];
  const echo = new Deno.Command(PYTHON, { args, stdout: "piped" }).spawn();
  const { value } = await echo.stdout.getReader().read();
  return {
    path: new TextDecoder().decode(value).trim(),
    async [Symbol.asyncDispose]() {
      echo.kill();
      await echo.status;
    },
  };
}

async function measure(path: string, options: LinkBenchOptions): Promise<LinkResult> {
  const link = await openLink(path);
  const result = await benchmarkLink(link, options).finally(() => link.close());
  if (result.lost + result.corrupted + result.extra > 0) throw new Error("the echo damaged bytes");
  return result;
}

async function* accuracy(): AsyncGenerator<Figure> {
  for (const baud of [9600, 115_200, 1e6, 3e6]) {
    await using echo = await startEcho(baud / 10);
    const before = cpuUsage(), start = performance.now();
    const { bytesPerSecond } = await measure(echo.path, { baud, duration: 2 });
    const { user, system } = cpuUsage(before), microseconds = 1000 * (performance.now() - start);
    yield {
      name: `error on an echo paced at ${baud} baud`,
      value: 100 * Math.abs(bytesPerSecond / (baud / 10) - 1),
      unit: "%",
      atMost: 1,
      detail: `${withPrefix(bytesPerSecond, "B/s", 5)} against ${withPrefix(baud / 10, "B/s")}`,
    };
    if (baud > 9600) continue;
    const value = 100 * (user + system) / microseconds;
    yield { name: "share of a core at 9600 baud", value, unit: "%", atMost: 15 };
  }
}

async function* speed(): AsyncGenerator<Figure> {
  // Node cannot load a package from Deno's cache.
  if (!existsSync(`${NODE_FOLDER}/node_modules/serialport`)) {
    await runProgram("npm", ["install", "--silent", "--prefix", NODE_FOLDER, "serialport@13.0.0"]);
  }
  await using echo = await startEcho();
  const peer = (program: string, script: string) => async (): Promise<Speed> => {
    const args = [inCheckout(`bench/serial/${script}`), echo.path, String(SECONDS)];
    return JSON.parse(await runProgram(program, args, NODE_FOLDER));
  };
  const own = async (): Promise<Speed> => ({
    rate: (await measure(echo.path, { duration: SECONDS })).bytesPerSecond,
    roundTrip: (await measure(echo.path, { mode: "latency", duration: SECONDS })).latency!.p50,
  });
  const runners = [own, peer(PYTHON, "with_pyserial.py"), peer("node", "with_serialport.mjs")];
  const rounds = runners.map((): Speed[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [at, run] of runners.entries()) rounds[at].push(await run());
  }
  const ratio = (key: keyof Speed, peer: number) => {
    const [ours, theirs] = [0, peer].map((at) => median(rounds[at].map((speed) => speed[key])));
    const unit = key === "rate" ? "B/s" : "s";
    const detail = `${withPrefix(ours, unit, 3)} against ${withPrefix(theirs, unit, 3)}`;
    return { value: ours / theirs, detail };
  };
  yield { name: "verified throughput, to pyserial's", ...ratio("rate", 1), atLeast: 1 };
  yield {
    name: "verified throughput, to serialport's under Node",
    ...ratio("rate", 2),
    atLeast: 2.5,
  };
  yield { name: "median round trip, to pyserial's", ...ratio("roundTrip", 1), atMost: 1.1 };
  yield { name: "median round trip, to serialport's under Node", ...ratio("roundTrip", 2) };
}

export default async function* (): AsyncGenerator<Figure> {
  yield* accuracy();
  yield* speed();
  for (const mode of ["echo", "latency"]) {
    yield await memoryGrowth(`${mode} mode`, ["serial", "loop", "--mode", mode], 0.8);
  }
}
