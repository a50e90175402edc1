// The REPL's loop: read a statement, evaluate it, print its value, and leave outputs safe.
import { EXIT_CODES, faultOf } from "../../base/errors.ts";
import { plain, unpainted } from "../../base/text.ts";
import * as gridbench from "../../mod.ts";
import { messageOf, scriptFrames } from "../../runner/faults.ts";
import { STOP_SIGNALS } from "../../runner/interruption.ts";
import { commandLine } from "../../runner/reproduce.ts";
import { exitCodeOf, type Scenario, type Watcher } from "../../runner/run_scenario.ts";
import type { RunSettings } from "../../runner/runs/settings.ts";
import { receiveScenarios } from "../../runner/scenario.ts";
import { resetBoards } from "../../runner/supervisor/supervise.ts";
import { takeHandover, Watchdog } from "../../runner/supervisor/watchdog.ts";
import { paint } from "../../terminal/style.ts";
import { restartCommand } from "../child_deno.ts";
import type { ChosenRules } from "../project_rules.ts";
import { complete } from "./complete.ts";
import { define, evaluate } from "./evaluate.ts";
import { Prompt } from "./prompt.ts";
import { show } from "./show.ts";
import { TOUR } from "./tour.ts";
import { Workshop } from "./workshop.ts";
import { saveTest, type SaveTestOptions } from "./write_regression.ts";

const STOPPING_MILLISECONDS = 500;

function formatError(error: unknown): string {
  const kind = faultOf(error) === "script" && error instanceof Error ? `${error.name}: ` : "";
  const lines = [kind + unpainted(messageOf(error)).trimEnd(), ...scriptFrames(error)];
  return paint("red", plain(lines.join("\n"), { keepLines: true }));
}

class Session {
  readonly #prompt = new Prompt(complete, () => this.#interrupt());
  readonly #watchdog = new Watchdog<string>(restartCommand());
  readonly #left = Promise.withResolvers<number>();
  readonly #workshop: Workshop;
  /** Scenarios that the current line has declared. */
  readonly #declared: Scenario[] = [];
  /** Stops the line that is running, if one is. */
  #line: AbortController | undefined;
  #leaving = false;
  /** The highest exit code that a line has earned. It counts where no person saw the error. */
  #worst: number = EXIT_CODES.passed;

  constructor(settings: RunSettings, private readonly chosen: ChosenRules, watcher?: Watcher) {
    this.#workshop = new Workshop(settings, {
      watcher,
      rules: chosen.rules,
      define,
      signal: () => (this.#line ?? new AbortController()).signal,
      check: () => this.#line && this.#watchdog.check(),
      warn: (text) => this.#prompt.interject(`${paint("yellow", "warning:")} ${plain(text)}`),
      fail: (error) => this.#prompt.interject(this.#fail(error)),
      ended: (result) => this.#worst = Math.max(this.#worst, exitCodeOf(result)),
      redraw: () => this.#prompt.redraw(),
      opened: (device) => this.#watchdog.note(device),
    });
  }

  /** Returns the exit code. */
  async run(scripts: string[]): Promise<number> {
    using _prompt = this.#prompt;
    this.#listen();
    this.#fillScope();
    await this.#workshop.open();
    if (this.#prompt.interactive) console.log("gridbench: help() gives a tour, Ctrl-D leaves.");
    const code = await Promise.race([this.#loop(scripts), this.#left.promise]);
    await this.#workshop.close();
    return code;
  }

  async #loop(scripts: string[]): Promise<number> {
    for (const script of scripts) await this.#perform(() => this.#workshop.load(script));
    while (!this.#leaving) {
      const source = await this.#prompt.read();
      if (source === undefined) break;
      // Other REPLs take these without brackets, and showing a function's source helps nobody.
      const call = /^\s*\.?(help|exit)\s*$/.exec(source);
      await this.#perform(() => evaluate(call ? `${call[1]}()` : source));
    }
    return this.#leaving ? this.#left.promise : this.#verdict;
  }

  get #verdict(): number {
    return Deno.stdin.isTerminal() ? EXIT_CODES.passed : this.#worst;
  }

  #fail(error: unknown): string {
    this.#worst = Math.max(this.#worst, EXIT_CODES[faultOf(error)]);
    return formatError(error);
  }

  async #perform(work: () => Promise<unknown>): Promise<void> {
    const { signal } = this.#line = new AbortController();
    this.#watchdog.forgetSignals();
    // A benchmark or a scenario stops by itself, and then has a result to show.
    const stopped = new Promise<never>((_, reject) =>
      signal.onabort = () => setTimeout(reject, STOPPING_MILLISECONDS, "Interrupted")
    );
    try {
      let value = await Promise.race([work(), stopped]);
      if (this.#declared.length > 0) value = await this.#workshop.run(this.#declared.splice(0));
      this.#workshop.notice(Reflect.get(globalThis, "game"));
      if (value === undefined) return;
      define({ _: value });
      console.log(show(value));
    } catch (error) {
      define({ _error: error });
      this.#declared.length = 0;
      if (!this.#leaving) console.error(this.#fail(error));
    } finally {
      this.#line = undefined;
    }
  }

  #fillScope(): void {
    const workshop = this.#workshop;
    const exit = (code = this.#verdict) => this.#leave(code);
    define({
      ...gridbench,
      rules: this.chosen.rules,
      help: () => console.log(TOUR),
      load: workshop.load.bind(workshop),
      serial: workshop.serial.bind(workshop),
      pwm: workshop.pwm.bind(workshop),
      reset: workshop.reset.bind(workshop),
      saveTest: (path: string, options?: SaveTestOptions) => {
        const saved = saveTest(Reflect.get(globalThis, "game"), path, options, this.chosen);
        console.log(plain(`Saved. Run it with: ${commandLine(["test", saved])}`));
      },
      exit,
      close: exit,
    });
    receiveScenarios((scenario) =>
      this.#declared.push({ ...scenario, reproduce: "the same line" })
    );
  }

  #listen(): void {
    const report = (event: Event, error: unknown) => {
      if (event.defaultPrevented) return;
      event.preventDefault();
      this.#prompt.interject(this.#fail(error));
    };
    addEventListener("error", (event) => report(event, event.error));
    addEventListener("unhandledrejection", (event) => report(event, event.reason));
    // `Deno.exit` waits for nothing.
    addEventListener("unload", () => this.#workshop.makeSafe());
    for (const signal of STOP_SIGNALS) {
      Deno.addSignalListener(signal, () => {
        if (signal === "SIGINT" && this.#prompt.interactive) this.#interrupt();
        else this.#leave(EXIT_CODES.interrupted);
      });
    }
    this.#watchdog.start();
  }

  #interrupt(): void {
    if (this.#line) this.#line.abort();
    else if (!this.#prompt.clear()) this.#prompt.interject("Ctrl-D or exit() leaves.");
  }

  #leave(code: number): void {
    this.#leaving = true;
    this.#line?.abort();
    this.#left.resolve(code);
  }
}

/** Where this process took the place of a frozen one, cleans up after it and returns true. */
export async function endedFrozenSession(settings: RunSettings): Promise<boolean> {
  const handover = takeHandover<string>();
  if (!handover) return false;
  if (Deno.stdin.isTerminal()) await new Deno.Command("stty", { args: ["sane"] }).spawn().status;
  console.error("\nCannot stop the line: it is in a loop that never yields, so the session ends");
  for (const problem of await resetBoards(handover.notes, settings)) console.error(plain(problem));
  return true;
}

/** Runs the REPL until the user leaves, and returns the exit code. */
export function runRepl(
  settings: RunSettings,
  chosen: ChosenRules,
  scripts: string[],
  watcher?: Watcher,
): Promise<number> {
  return new Session(settings, chosen, watcher).run(scripts);
}
