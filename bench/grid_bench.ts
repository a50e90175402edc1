// Field of view, paths and caves beside rot-js, and paths beside libtcod, on the same maps.
import * as ROT from "rot-js";
import {
  fieldOfView,
  findPath,
  generateCave,
  type Grid,
  type Point,
  pointOf,
  Rng,
} from "../core/mod.ts";
import { TcodPaths } from "./peers/libtcod.ts";
import { cpuSeconds, type Figure, timeInTurns } from "./support/figures.ts";

function floorPoints(grid: Grid, count: number, seed: number): Point[] {
  const rng = new Rng(seed), floor = [...grid.cells.keys()].filter((cell) => grid.cells[cell]);
  return Array.from({ length: count }, () => pointOf(grid, rng.pick(floor)));
}

/** The quickest callback that rot-js can be given for a grid. */
function isOpenOn({ width, height, cells }: Grid): (x: number, y: number) => boolean {
  return (x, y) => x >= 0 && y >= 0 && x < width && y < height && cells[y * width + x] === 1;
}

function compare(name: string, ours: number, theirs: number, atLeast: number): Figure {
  const micro = (seconds: number) => `${+(seconds * 1e6).toPrecision(3)} µs`;
  return { name, value: theirs / ours, atLeast, detail: `${micro(ours)} against ${micro(theirs)}` };
}

async function* sight(): AsyncGenerator<Figure> {
  const grid = generateCave(100, 48, new Rng(1)), origins = floorPoints(grid, 4000, 2);
  const seen = new Uint8Array(grid.cells.length);
  const reveal = (x: number, y: number) => void (seen[y * grid.width + x] = 1);
  const peers = [ROT.FOV.PreciseShadowcasting, ROT.FOV.RecursiveShadowcasting]
    .map((Method) => new Method(isOpenOn(grid)));
  const [ours, precise, recursive] = (await timeInTurns([
    () => origins.forEach((origin) => fieldOfView(grid, origin, 10, reveal)),
    ...peers.map((peer) => () => origins.forEach(({ x, y }) => peer.compute(x, y, 10, reveal))),
  ])).map((seconds) => seconds / origins.length);
  yield compare("FOV, radius 10, against PreciseShadowcasting", ours, precise, 8);
  yield compare("FOV, radius 10, against RecursiveShadowcasting", ours, recursive, 1);
}

async function paths(width: number, height: number, pairs: number, target: number) {
  const grid = generateCave(width, height, new Rng(1)), isOpen = isOpenOn(grid);
  const starts = floorPoints(grid, pairs, 3), goals = floorPoints(grid, pairs, 4);
  const ourSteps: number[] = [], theirSteps: number[] = [];
  // Ours runs the pairs several times a round, so that its rounds are not too short to time.
  const repeats = 10;
  const [ours, theirs] = await timeInTurns([() => {
    for (let run = 0; run < pairs * repeats; run++) {
      const pair = run % pairs;
      ourSteps[pair] = findPath(grid, starts[pair], goals[pair], { ways: 8 })!.steps.length;
    }
  }, () => {
    for (const [pair, { x, y }] of starts.entries()) {
      const steps: Point[] = [], goal = goals[pair];
      new ROT.Path.AStar(goal.x, goal.y, isOpen).compute(x, y, (x, y) => steps.push({ x, y }));
      theirSteps[pair] = steps.length - 1;
    }
  }], 5);
  if (ourSteps.some((steps, pair) => steps > theirSteps[pair])) {
    throw new Error("rot-js found a shorter path");
  }
  const name = `A*, 8 ways, random pairs in a ${width}×${height} cave`;
  return compare(name, ours / pairs / repeats, theirs / pairs, target);
}

async function pathsBesideLibtcod(width: number, height: number, pairs: number): Promise<Figure> {
  const grid = generateCave(width, height, new Rng(1)), diagonalCost = 1.41;
  const starts = floorPoints(grid, pairs, 3), goals = floorPoints(grid, pairs, 4);
  using peer = new TcodPaths(grid, diagonalCost);
  const ourPath = (pair: number) =>
    findPath(grid, starts[pair], goals[pair], { ways: 8, diagonalCost })!;
  const [ours, theirs] = await timeInTurns(
    [
      () => starts.forEach((_, pair) => ourPath(pair)),
      () => starts.forEach((start, pair) => peer.search(start, goals[pair])),
    ],
    7,
    cpuSeconds,
  );
  if (starts.some((start, pair) => ourPath(pair).cost > peer.costOf(start, goals[pair]) + 1e-6)) {
    throw new Error("libtcod found a cheaper path");
  }
  return compare(
    `A*, diagonals at 1.41, ${width}×${height}, against libtcod`,
    ours / pairs,
    theirs / pairs,
    2,
  );
}

function rotCave(width: number, height: number): void {
  const cave = new ROT.Map.Cellular(width, height), cells = new Uint8Array(width * height);
  cave.randomize(0.5);
  for (let generation = 0; generation < 3; generation++) cave.create();
  cave.connect((x, y, value) => cells[y * width + x] = value, 1);
}

async function caves(width: number, height: number, count: number, target: number) {
  const rng = new Rng(1), repeats = 40;
  ROT.RNG.setSeed(1);
  const [ours, theirs] = await timeInTurns([() => {
    for (let made = 0; made < count * repeats; made++) generateCave(width, height, rng);
  }, () => {
    for (let made = 0; made < count; made++) rotCave(width, height);
  }], 5);
  const name = `A connected ${width}×${height} cave`;
  return compare(name, ours / count / repeats, theirs / count, target);
}

export default async function* (): AsyncGenerator<Figure> {
  yield* sight();
  yield await paths(100, 48, 200, 25);
  yield await paths(256, 256, 20, 60);
  yield await caves(100, 48, 8, 15);
  yield await caves(256, 256, 1, 100);
  yield await pathsBesideLibtcod(100, 48, 2000);
  yield await pathsBesideLibtcod(256, 256, 150);
}
