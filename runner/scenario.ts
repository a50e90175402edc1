// Declaring scenarios, and finding those that a script declares.
import { fileURLToPath, pathToFileURL } from "node:url";
import { fileProblem, UsageError } from "../base/errors.ts";
import { type Duration, toSeconds } from "../base/units.ts";
import { scriptFrames } from "./faults.ts";
import { shortPath } from "./reproduce.ts";
import type { Scenario } from "./run_scenario.ts";
import type { Bench } from "./script_bench.ts";
import { registerTest } from "./testing/register.ts";

export { DEFAULT_DEVICE, DEFAULT_SEED } from "./runs/settings.ts";

/** What may stand between a scenario's name and its function. */
export interface ScenarioOptions {
  /** How long it may take on the wall clock, in place of --timeout; 0 is no limit. */
  readonly timeout?: Duration;
}

/** What a scenario does. It may be async, and it fails by throwing or by missing a limit. */
export type ScenarioBody = (bench: Bench) => unknown;

/** The scenarios of one script. */
class Declarations {
  readonly scenarios: Scenario[] = [];
  readonly #names: string[] = [];
  constructor(readonly file: string) {}

  add(declared: Scenario): Scenario {
    if (this.#names.includes(declared.name)) {
      throw new UsageError(
        `Cannot declare "${declared.name}" twice in ${this.file}\nGive each scenario its own name.`,
      );
    }
    this.#names.push(declared.name);
    this.scenarios.push({ ...declared, file: this.file, siblings: this.#names });
    return this.scenarios.at(-1)!;
  }
}

let receiver: ((scenario: Scenario) => void) | undefined;
let reloads = 0;
let ofMainModule: Declarations | undefined;

/** Sends the scenarios that are declared from now on to `receive`. */
export function receiveScenarios(receive: typeof receiver): void {
  receiver = receive;
}

/** With no gridbench command around it, a script runs under `deno test` or `deno run`. */
function declareInDeno(declared: Scenario): void {
  const main = Deno.mainModule;
  ofMainModule ??= new Declarations(
    main.startsWith("file:") ? shortPath(fileURLToPath(main)) : main,
  );
  const { scenarios } = ofMainModule;
  const added = ofMainModule.add(declared);
  // Outside `deno test`, Deno.test is a function that does nothing, and is named so.
  if (Deno.test.name !== "noopTest") {
    registerTest(added, scriptFrames(new Error())[0]?.match(/file:.*\d/)?.[0]);
  } else if (scenarios.length === 1) {
    addEventListener("load", async () => {
      await (await import("./supervisor/direct_run.ts")).runDirectly(scenarios);
    });
  }
}

/**
 * Declares a scenario. `gridbench run` and `deno run` run it; under `deno test` it is a test.
 *
 * @example
 * ```ts
 * import { expect, scenario } from "gridbench";
 *
 * scenario("a wall stops the player", (bench) => {
 *   const game = bench.game({ map: "#@.#" });
 *   expect(game.move("east")).toBe(true);
 *   expect(game.move("east")).toBe(false);
 * });
 * ```
 */
export function scenario(name: string, body: ScenarioBody): void;
/** Declares a scenario with a time limit of its own. */
export function scenario(name: string, options: ScenarioOptions, body: ScenarioBody): void;
export function scenario(
  name: string,
  second: ScenarioOptions | ScenarioBody,
  third?: ScenarioBody,
): void {
  const [options, body] = third === undefined ? [{}, second] : [second, third];
  if (typeof name !== "string" || name === "" || typeof body !== "function") {
    throw new UsageError(
      "Cannot declare a scenario without a name and a function\n" +
        'Write scenario("name", (bench) => { … }), with any options before the function.',
    );
  }
  const { timeout, ...rest }: ScenarioOptions = { ...options };
  for (const key of Object.keys(rest)) {
    throw new UsageError(`Cannot declare "${name}": "${key}" is no option\nKnown: timeout.`);
  }
  const timeoutSeconds = timeout === undefined ? undefined : toSeconds(timeout);
  (receiver ?? declareInDeno)({ name, body, timeoutSeconds });
}

/** Imports a script. With `anew` it is read again, though the modules that it imports are not. */
export async function importScript(
  path: string,
  { anew = false } = {},
): Promise<{ scenarios: Scenario[]; exports: Record<string, unknown> }> {
  const { isDirectory } = await Deno.stat(path).catch((error) => {
    throw new UsageError(`Cannot run ${path}: ${fileProblem(error)}`);
  });
  if (isDirectory) {
    throw new UsageError(`Cannot run ${path}: it is a folder\nName a script, or use "test" on it.`);
  }
  const declarations = new Declarations(path);
  const before = receiver;
  receiver = (declared) => declarations.add(declared);
  try {
    const url = pathToFileURL(path).href + (anew ? `?${++reloads}` : "");
    return { exports: await import(url), scenarios: declarations.scenarios };
  } finally {
    receiver = before;
  }
}

/** The scenarios that a script declares; none is an error. */
export async function loadScenarios(path: string): Promise<Scenario[]> {
  const { scenarios } = await importScript(path);
  if (scenarios.length > 0) return scenarios;
  throw new UsageError(
    `Cannot run ${path}: it declares no scenario\nCall scenario("name", (bench) => { … }) in it.`,
  );
}
