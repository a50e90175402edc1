import type { Task } from "../../components/live/state.ts";
import type { Rules } from "../../core/engine/rules.ts";
import type { Game } from "../../core/game/game.ts";
import type { Bench, BenchSettings } from "../../runner/bench.ts";
import { runScenario, type ScenarioResult, type Watcher } from "../../runner/run_scenario.ts";
import { checkLink, checkPwm } from "./checks.ts";
import { wire } from "./wiring.ts";

const CHECKS = {
  link: { name: "Measuring the link", body: checkLink },
  pwm: { name: "Measuring the PWM", body: checkPwm },
};

/**
 * A game for a person to play, wired to a board, and the benchmarks that the page can start. A
 * benchmark needs the port and the pins, so the game lets go of the board for it, and then resumes.
 */
export class Playground {
  readonly offered: readonly Task[] = ["game", "link", "pwm"];
  readonly #device: string;
  #seed: number;
  #game: Game | undefined;
  #next = Promise.withResolvers<Task | undefined>();

  constructor({ seed, device }: BenchSettings, private readonly rules: Rules) {
    this.#seed = seed;
    this.#device = device;
  }

  /** The game in play. */
  get game(): Game | undefined {
    return this.#game;
  }

  start(task: Task): void {
    this.#next.resolve(task);
  }

  /** Runs until the signal, or until the board fails: then it returns that result. */
  async run(watcher: Watcher, signal: AbortSignal): Promise<ScenarioResult | undefined> {
    const options = () => ({
      seed: this.#seed,
      device: this.#device,
      realTime: true,
      watcher,
      signal,
    });
    while (!signal.aborted) {
      this.#next = Promise.withResolvers();
      const played = await runScenario(
        { name: "Playground", body: (bench) => this.#play(bench) },
        options(),
      );
      if (signal.aborted) break;
      if (played.error) return played;
      const task = await this.#next.promise;
      if (task === "game") [this.#game, this.#seed] = [undefined, this.#seed + 1];
      else if (task === "link" || task === "pwm") await runScenario(CHECKS[task], options());
    }
  }

  async #play(bench: Bench): Promise<void> {
    const game = this.#game = this.#game
      ? bench.adopt(this.#game)
      : bench.game({ rules: this.rules });
    const board = await bench.board();
    bench.defer(wire(game, board));
    await Promise.race([
      this.#next.promise,
      new Promise((_, reject) => board.onError = reject),
    ]);
  }
}
