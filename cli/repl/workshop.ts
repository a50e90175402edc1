// The bench behind the prompt, and the commands that the REPL adds to the scripting API.
import { plain } from "../../base/text.ts";
import type { Duration, Fraction } from "../../base/units.ts";
import type { Rules } from "../../core/engine/rules.ts";
import { Game } from "../../core/game/game.ts";
import type { Board } from "../../hw/board/board.ts";
import { PwmChannel } from "../../hw/channels/pwm.ts";
import { benchmarkLink, type LinkBenchOptions, type LinkResult } from "../../hw/link_bench/mod.ts";
import { Bench } from "../../runner/bench.ts";
import type { Scenario, ScenarioResult, Watcher } from "../../runner/run_scenario.ts";
import { runChecked } from "../../runner/runs/run_checked.ts";
import { isShared, type RunSettings } from "../../runner/runs/settings.ts";
import { importScript } from "../../runner/scenario.ts";

export interface WorkshopHost {
  readonly watcher?: Watcher;
  /** Those of the game that the prompt starts with. */
  readonly rules: Rules;
  /** Puts names in the prompt's scope. */
  define(names: Record<string, unknown>): void;
  /** Aborts at Ctrl-C on the current line. */
  signal(): AbortSignal;
  /** Called often while a game is played; it throws after Ctrl-C. */
  check(): void;
  warn(text: string): void;
  fail(error: unknown): void;
  /** Loading a link's code may draw Deno's progress bar, which wipes the prompt. */
  redraw(): void;
  /** Hears of each scenario's result. */
  ended(result: ScenarioResult): void;
  /** Hears of each real board that is opened. */
  opened(device: string): void;
}

export class Workshop {
  readonly #settings: RunSettings;
  readonly #host: WorkshopHost;
  #bench!: Bench;
  #board!: Board;
  /** The bench of a loaded scenario, while it runs. */
  #guest: Bench | undefined;

  constructor(settings: RunSettings, host: WorkshopHost) {
    this.#settings = settings;
    this.#host = host;
  }

  /** Starts a fresh bench and board, and unless told otherwise a fresh game. */
  async open(game?: Game): Promise<void> {
    const bench = this.#bench = new Bench({ ...this.#settings, realTime: true });
    bench.events.on("warning", (text) => this.#host.warn(text));
    bench.events.on("game", (game) => game.on("action", () => this.#host.check()));
    bench.events.on("board", (board) => board.onError = (error) => this.#host.fail(error));
    bench.events.on("link", () => this.#host.redraw());
    this.#follow("REPL", bench);
    this.#board = await bench.lazyBoard();
    if (game) bench.adopt(game);
    this.#host.define({
      bench,
      board: this.#board,
      game: game ?? bench.game({ rules: this.#host.rules }),
    });
  }

  /** Shows a game that came from elsewhere, such as `openGame`, on the dashboard. */
  notice(game: unknown): void {
    if (game instanceof Game) this.#bench.adopt(game);
  }

  async reset(): Promise<void> {
    await this.#bench.close().finally(() => this.open());
  }

  async close(): Promise<void> {
    await Promise.all([this.#guest?.close(), this.#bench.close()]);
  }

  makeSafe(): void {
    this.#guest?.makeSafe();
    this.#bench.makeSafe();
  }

  /** Runs a script's scenarios, and puts its exports and its last game in scope. */
  async load(path: string): Promise<ScenarioResult[] | undefined> {
    const { scenarios, exports: { default: _, ...named } } = await importScript(String(path), {
      anew: true,
    });
    this.#host.define(named);
    if (scenarios.length > 0) return await this.run(scenarios);
    console.log(plain(`Loaded ${Object.keys(named).join(", ") || path}`));
  }

  /** Each runs on a bench of its own, as under `run`. */
  async run(scenarios: readonly Scenario[]): Promise<ScenarioResult[]> {
    await this.#freePort(this.#settings.device);
    const signal = this.#host.signal();
    const results = [];
    let game: Game | undefined;
    const watcher: Watcher = {
      begin: (name, bench) => this.#follow(name, this.#guest = bench),
      end: (result) => this.#host.watcher?.end(result),
    };
    for (const scenario of scenarios) {
      if (signal.aborted) break;
      const options = {
        ...this.#settings,
        realTime: true,
        watcher,
        signal,
        check: this.#host.check,
      };
      results.push(await runChecked(scenario, options));
      this.#host.ended(results.at(-1)!);
      game = this.#guest?.games.at(-1) ?? game;
    }
    this.#guest = undefined;
    this.#host.watcher?.begin("REPL", this.#bench);
    if (game) this.#host.define({ game: this.#bench.adopt(game) });
    return results;
  }

  async serial(
    { device = this.#settings.device, ...options }: LinkBenchOptions & { device?: string } = {},
  ): Promise<LinkResult> {
    await this.#freePort(device);
    const link = await this.#bench.link(device);
    return await benchmarkLink(link, { signal: this.#host.signal(), ...options })
      .finally(() => link.close());
  }

  /** Sets a pin, where a duty is given or the pin is new, and measures it. */
  async pwm(pin = 9, duty?: Fraction, duration: Duration = "200ms"): ReturnType<Board["capture"]> {
    const board = this.#board;
    await board.flush();
    const channel = board.channels.find(({ pins }) => pins.some((used) => used.pin === pin));
    if (!channel) board.pwm(pin).set(duty ?? "25%");
    else if (duty !== undefined) {
      (channel instanceof PwmChannel ? channel : board.pwm(pin)).set(duty);
    }
    return await board.capture(pin, duration);
  }

  #follow(name: string, bench: Bench): void {
    bench.events.on("board", ({ device }) => isShared(device) && this.#host.opened(device));
    this.#host.watcher?.begin(name, bench);
  }

  /** A real port has one user at a time, so the prompt's board has to let go of it. */
  async #freePort(device: string): Promise<void> {
    if (!isShared(device) || device !== this.#board.device || !this.#board.link) return;
    this.#host.warn(`${device} is needed, so \`board\` starts again, with no channels`);
    const game = this.#bench.games.at(-1);
    await this.#bench.close().finally(() => this.open(game));
  }
}
