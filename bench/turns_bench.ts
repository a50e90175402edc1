// Whole turns of the cave rules, recording included: speed, scaling, rewinds and memory.
import * as core from "../core/mod.ts";
import { createGame, type Game, type GameOptions, Rng, STEPS } from "../core/mod.ts";
import { cpuSeconds, type Figure, timeInTurns } from "./support/figures.ts";
import { runProgram } from "./support/processes.ts";
import { importReleased } from "./support/released.ts";

const DIRECTIONS = ["north", "east", "south", "west"] as const;

/** A hero who outlasts any run, and a population that stays as it is. */
function steadyGame(settings?: GameOptions["settings"]): Game {
  return createGame({
    settings,
    player: { maxHp: 1e9, depletion: 0 },
    templates: {
      fungus: { spreadsLeft: 0, maxHp: 1e9 },
      bat: { maxHp: 1e9 },
      newt: { maxHp: 1e9 },
    },
  });
}

function wander(game: Game, turns: number): void {
  const rng = new Rng(game.turn), { player, level } = game;
  for (let turn = 0; turn < turns; turn++) {
    const way = rng.int(0, 3), [dx, dy] = STEPS[way];
    if (level.tileAt(player.x + dx, player.y + dy)?.walkable) game.move(DIRECTIONS[way]);
    else game.wait();
  }
}

async function* speed(): AsyncGenerator<Figure> {
  const game = steadyGame();
  const [walking, creating] = await timeInTurns([() => wander(game, 20_480), () => {
    for (let seed = 0; seed < 5000; seed++) createGame({ seed, map: "#####\n#@%B#\n#####" });
  }], 5);
  const unit = "a second";
  yield { name: "Turns of cave, a random walk among 15 monsters", value: 20_480 / walking, unit };
  yield { name: "Games created from a 5×3 map", value: 5000 / creating, unit };
}

/** Games of 1,000 turns, from seed 1 up. */
function playByBot(version: Pick<typeof core, "createGame" | "caveBot">, seeds: number): Game[] {
  return Array.from({ length: seeds }, (_, seed) => {
    const game = version.createGame({ seed: seed + 1 });
    game.until(() => false, 1000, version.caveBot);
    return game;
  });
}

async function botSpeed(): Promise<Figure> {
  const versions = [core, await importReleased<typeof core>("core/mod.ts")];
  const games = versions.map((version) => playByBot(version, 20));
  const [ourEnds, releasedEnds] = games.map((list) => list.map((game) => game.hash()).join());
  if (ourEnds !== releasedEnds) throw new Error("the bot does not play as the release's does");
  const turns = games[0].slice(0, 5).reduce((sum, { turn }) => sum + turn, 0);
  const works = versions.map((version) => () => playByBot(version, 5));
  const [ours, released] = await timeInTurns(works, 9, cpuSeconds);
  return {
    name: "Turns of cave, played by its bot, against the release",
    value: released / ours,
    atLeast: 3,
    detail: `${Math.round(turns / ours)} a second against ${Math.round(turns / released)}`,
  };
}

async function scaling(): Promise<Figure> {
  // The same number of cells to an actor; whole stretches between checkpoints, so that they count.
  const few = steadyGame({ monsters: 100, items: 0, width: 50, height: 50 });
  const many = steadyGame({ monsters: 10_000, items: 0, width: 500, height: 500 });
  const [small, large] = await timeInTurns([() => wander(few, 25_600), () => wander(many, 512)], 5);
  const [each, eachOfMany] = [small / 25_600 / 100 * 1e9, large / 512 / 10_000 * 1e9];
  return {
    name: "Cost per actor, 10,000 actors against 100",
    value: eachOfMany / each,
    atMost: 1.5,
    detail: `${eachOfMany.toFixed(0)} ns against ${each.toFixed(0)} ns`,
  };
}

async function rewinding(): Promise<Figure> {
  // Both are as far past a checkpoint.
  const games = [2, 200].map((checkpoints) => {
    const game = steadyGame();
    wander(game, checkpoints * 512 + 256);
    return game;
  });
  const [short, long] = await timeInTurns(
    games.map((game) => () => {
      game.rewind(10);
      wander(game, 10);
    }),
    25,
  );
  return {
    name: "rewind(10) after 100,000 turns against 1,000",
    value: long / short,
    atMost: 1.5,
    detail: `${(long * 1e3).toFixed(1)} ms against ${(short * 1e3).toFixed(1)} ms`,
  };
}

/** Bytes in use after a collection. Only a process started with --expose-gc can ask. */
function heldBytes(): number {
  const { gc } = globalThis as unknown as { gc(): void };
  gc();
  gc();
  const { heapUsed, external } = Deno.memoryUsage();
  return heapUsed + external;
}

function measureMemory(): { grownBytes: number; levelBytes: number; residentBytes: number } {
  const game = steadyGame();
  wander(game, 10_000);
  const empty = heldBytes(), { rss } = Deno.memoryUsage();
  const huge = steadyGame({ width: 1000, height: 1000 });
  wander(huge, 5000);
  const withLevel = heldBytes(), residentBytes = Deno.memoryUsage().rss - rss;
  wander(game, 1e6);
  const grownBytes = heldBytes() - withLevel;
  if (game.turn + huge.turn !== 1_015_000) throw new Error("a game ended early");
  return { grownBytes, levelBytes: withLevel - empty, residentBytes };
}

async function* memory(): AsyncGenerator<Figure> {
  const args = ["run", "-A", "--v8-flags=--expose-gc", import.meta.filename!];
  const { grownBytes, levelBytes, residentBytes } = JSON.parse(
    await runProgram(Deno.execPath(), args),
  );
  yield {
    name: "Memory that a million turns add",
    value: grownBytes / 1e6,
    unit: "MB",
    detail: "the action log is 20 bytes a turn, and keeps up to a quarter spare",
  };
  yield {
    name: "Memory of a game on a 1000×1000 level",
    value: levelBytes / 1e6,
    unit: "MB",
    atMost: 100,
    detail: `the process grew by ${(residentBytes / 1e6).toFixed(0)} MB`,
  };
}

export default async function* (): AsyncGenerator<Figure> {
  yield* speed();
  yield await botSpeed();
  yield await scaling();
  yield await rewinding();
  yield* memory();
}

if (import.meta.main) console.log(JSON.stringify(measureMemory()));
