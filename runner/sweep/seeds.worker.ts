// A sweep's worker thread: it loads the script, then runs the seeds that its job asks for.
import { Console } from "node:console";
import process from "node:process";
import { getHeapStatistics } from "node:v8";
import { parentPort, workerData } from "node:worker_threads";
import { faultOf, UsageError } from "../../base/errors.ts";
import { messageOf, scriptFrames } from "../faults.ts";
import type { Scenario } from "../run_scenario.ts";
import { filterFor, matcherFor } from "../runs/name_filter.ts";
import { DEFAULT_TIMEOUT_SECONDS } from "../runs/settings.ts";
import { loadScenarios } from "../scenario.ts";
import {
  type Batch,
  type Greeting,
  type Loss,
  OUT_OF_MEMORY,
  type Request,
  STATE,
  type WorkerSetup,
} from "./protocol.ts";
import { SeedRunner } from "./seed_runner.ts";

const setup: WorkerSetup = workerData;

function reply(message: Greeting | Batch | Loss): void {
  parentPort!.postMessage(message);
}

function chooseScenario(scenarios: Scenario[], { script, filter = "" }: WorkerSetup): Scenario {
  const matches = matcherFor(filter);
  const exact = scenarios.filter(({ name }) => name === filter);
  const chosen = exact.length > 0 ? exact : scenarios.filter(({ name }) => matches(name));
  if (chosen.length === 1) return chosen[0];
  const why = filter
    ? `${chosen.length} of its scenarios match "${filter}"`
    : "it has several scenarios";
  const names = (chosen.length > 0 ? chosen : scenarios).map(({ name }) => `"${name}"`);
  throw new UsageError(
    `Cannot sweep ${script}: ${why}\nPick one with --filter: ${names.join(", ")}.`,
  );
}

/** At a full heap, Deno drops the running code and raises the limit, but tells nobody. */
function watchHeap(): void {
  const limit = getHeapStatistics().heap_size_limit;
  setInterval(() => {
    if (getHeapStatistics().heap_size_limit === limit) return;
    reply({ lostRun: Atomics.load(setup.state, STATE.run), reason: OUT_OF_MEMORY });
  }, 250);
}

function serve(runner: SeedRunner): void {
  watchHeap();
  parentPort!.on("message", async (request: Request) => {
    if (request === "halt") runner.abandon();
    else reply(await runner.runBatch(request));
  });
}

// Stdout holds the sweep's result alone.
Reflect.set(globalThis, "console", new Console(process.stderr));

try {
  const scenarios = await loadScenarios(setup.script);
  const scenario = chooseScenario(scenarios, setup);
  const timeoutSeconds = scenario.timeoutSeconds ?? setup.timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS;
  const names = scenarios.map(({ name }) => name);
  const filter = names.length > 1 ? filterFor(scenario.name, names) : undefined;
  serve(new SeedRunner(scenario, setup, timeoutSeconds));
  reply({ scenario: scenario.name, filter, timeoutSeconds });
} catch (error) {
  const frames = faultOf(error) === "input" ? [] : scriptFrames(error);
  reply({ problem: [messageOf(error), ...frames].join("\n") });
}
