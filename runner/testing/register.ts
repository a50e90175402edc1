// Makes a scenario a test of `deno test`.
import { plain } from "../../base/text.ts";
import type { Bench } from "../bench.ts";
import { STOP_SIGNALS } from "../interruption.ts";
import type { Scenario, ScenarioResult } from "../run_scenario.ts";
import { appendResult } from "../runs/results_file.ts";
import { type CheckedOptions, runChecked, timeoutOf } from "../runs/run_checked.ts";
import { environment, fromEnvironment, isShared, RESULTS_VARIABLE } from "../runs/settings.ts";

/**
 * Deno's own timeout is the only one that stops every endless loop, but it explains nothing. So it
 * comes this much after ours, which fires as soon as the loop is gone.
 */
const GRACE_MILLISECONDS = 1000;

/** The scenario whose test has not yet told its result. */
let untold: Promise<ScenarioResult> | undefined;
const lateFailures: ScenarioResult[] = [];
let hooked = false;

async function format(result: ScenarioResult): Promise<string> {
  return (await import("../runs/scenario_report.ts")).formatScenario(result);
}

/** Our own stack would only hide the script's line, which the text holds. */
function bareError(text: string): Error {
  return Object.assign(new Error(text), { stack: `Error: ${text}` });
}

function record(result: ScenarioResult): void {
  const path = environment(RESULTS_VARIABLE);
  if (path) appendResult(path, result);
}

/** Calls `onStop` at a signal to stop, until the returned function is called. */
type StopListening = (onStop: () => void) => () => void;

const listenForSignals: StopListening = (onStop) => {
  for (const signal of STOP_SIGNALS) Deno.addSignalListener(signal, onStop);
  return () => STOP_SIGNALS.forEach((signal) => Deno.removeSignalListener(signal, onStop));
};

/** A test that may not call Windows has no COM port either, and makes do with the signals. */
async function wayToListen(): Promise<StopListening> {
  const mayCallWindows = Deno.build.os === "windows" &&
    Deno.permissions.querySync({ name: "ffi" }).state === "granted";
  return mayCallWindows ? (await import("../windows/held_ctrl_c.ts")).holdCtrlC : listenForSignals;
}

/** Runs a scenario, and on a signal to stop leaves its real devices safe before the process ends. */
async function runStoppable(scenario: Scenario, options: CheckedOptions): Promise<ScenarioResult> {
  const stop = new AbortController();
  const listen = await wayToListen();
  let stopListening: (() => void) | undefined;
  function begin(_name: string, bench: Bench): void {
    bench.events.on("link", ({ name }) => {
      if (stopListening || !isShared(name)) return;
      stopListening = listen(() => {
        // `deno test` ends by itself at Ctrl-C, without waiting for the clean-up.
        bench.makeSafe();
        stop.abort();
      });
    });
  }
  const watcher = { begin, end() {} };
  const result = await runChecked(scenario, { ...options, watcher, signal: stop.signal });
  try {
    record(result);
  } finally {
    stopListening?.();
  }
  if (!stop.signal.aborted) return result;
  // A Ctrl-C that was held back goes on by itself.
  if (listen === listenForSignals) Deno.kill(Deno.pid, "SIGINT");
  // No further test may start while the signal is on its way.
  return new Promise(() => setInterval(() => {}, 1000));
}

/** Hooks run outside a test's timeout, so waiting for the port and cleaning up are not cut short. */
function addHooks(device: string): void {
  let lock: Deno.FsFile | undefined;
  if (isShared(device)) {
    Deno.test.beforeEach(async () => {
      lock = await (await import("./port_lock.ts")).lockDevice(device);
    });
  }
  Deno.test.afterEach(async () => {
    const cutShort = untold;
    untold = undefined;
    if (cutShort) console.error(await format(await cutShort));
    lock?.close();
    lock = undefined;
  });
  Deno.test.afterAll(async () => {
    const texts = await Promise.all(lateFailures.map(format));
    if (texts.length > 0) throw bareError(texts.join("\n"));
  });
}

/** `location` is the script's "url:line:column", which reports then give in place of this file. */
export function registerTest(scenario: Scenario, location?: string): void {
  const settings = fromEnvironment();
  if (!hooked) addHooks(settings.device);
  hooked = true;

  function onLateFailure(result: ScenarioResult): void {
    lateFailures.push(result);
    record(result);
  }

  async function fn(): Promise<void> {
    const mine = untold = runStoppable(scenario, { ...settings, onLateFailure });
    const result = await mine;
    if (untold === mine) untold = undefined;
    if (result.outcome !== "passed") throw bareError(await format(result));
    for (const warning of result.warnings) console.warn(plain(warning));
  }

  const seconds = timeoutOf(scenario, settings);
  Deno.test({
    name: plain(scenario.name),
    timeout: seconds && Math.min(Math.ceil(seconds * 1000) + GRACE_MILLISECONDS, 2 ** 31 - 1),
    fn: Object.assign(fn, { [Symbol.for("Deno.test.location")]: location }),
  });
}
