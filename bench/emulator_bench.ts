// How much faster than real time the emulated Uno runs our firmware, and what `emulate` costs idle.
import { cpuUsage } from "node:process";
import { setTimeout as delay } from "node:timers/promises";
import { Board } from "../hw/board/board.ts";
import { emulateOnTerminal } from "../hw/emulator/terminal_bridge.ts";
import { benchmarkLink } from "../hw/link_bench/benchmark.ts";
import type { Link } from "../hw/links/link.ts";
import { openLink } from "../hw/open_link.ts";
import { type Benchmark, type Figure, median } from "./support/figures.ts";

const TARGET = 3, ROUNDS = 5;

/** Emulated seconds a wall second: the median of several rounds, after one that warms up. */
async function speed(link: Link, name: string, work: () => Promise<unknown>): Promise<Figure> {
  const ratios = [];
  for (let round = 0; round <= ROUNDS; round++) {
    const emulated = link.clock.now(), wall = performance.now();
    await work();
    if (round > 0) ratios.push((link.clock.now() - emulated) * 1000 / (performance.now() - wall));
  }
  const detail = `from ${Math.min(...ratios).toFixed(1)}× to ${Math.max(...ratios).toFixed(1)}×`;
  return { name: `${name}, against real time`, value: median(ratios), atLeast: TARGET, detail };
}

/** `setUp` adds channels, and returns one round's work. */
async function boardSpeed(name: string, setUp: (board: Board) => () => Promise<unknown>) {
  const board = new Board("uno", () => openLink("uno"));
  try {
    const work = setUp(board);
    await board.flush();
    return await speed(board.link!, name, work);
  } finally {
    await board.close();
  }
}

function tracedOutputs(board: Board): () => Promise<unknown> {
  board.pwm(5).set(0.25);
  board.servo(9).set(90);
  const stepper = board.stepper({ step: 7, dir: 8, rate: 1000 });
  let position = 0;
  return () => {
    stepper.moveTo(position += 1000);
    return board.trace([5, 7, 9], "1s");
  };
}

function animatedLights(board: Board): () => Promise<unknown> {
  const chip = board.tlc5940(), matrix = board.leds(2, { width: 8, height: 8 });
  return async () => {
    for (let frame = 0; frame < 10; frame++) {
      chip.fill(frame / 10);
      matrix.fill(0x101010 * frame);
      await board.sleep("100ms");
    }
  };
}

async function echoSpeed(baud: number): Promise<Figure> {
  const link = await openLink("uno");
  const work = () => benchmarkLink(link, { baud, duration: "2s" });
  return await speed(link, `echo at ${baud} baud`, work).finally(() => link.close());
}

async function idleLoad(): Promise<Figure> {
  await using board = await emulateOnTerminal();
  await delay(1000);
  const before = cpuUsage(), start = board.clock.now();
  await delay(3000);
  const { user, system } = cpuUsage(before);
  const value = 100 * (user + system) / 1e6 / (board.clock.now() - start);
  return { name: "emulate with no client, of one core", value, unit: "%", atMost: 10 };
}

const benchmark: Benchmark = async function* () {
  yield await boardSpeed("an idle board", (board) => () => board.sleep("5s"));
  yield await boardSpeed("PWM, a servo and a stepper, all traced", tracedOutputs);
  yield await boardSpeed("a TLC5940 and 64 WS2812s at 10 frames/s", animatedLights);
  yield await echoSpeed(115_200);
  yield await echoSpeed(1_000_000);
  yield await idleLoad();
};

export default benchmark;
