// Runs sigrok-cli, and puts its failures in our words.
import { DeviceError, UsageError } from "../../../base/errors.ts";

const PROGRAM = "sigrok-cli";
/** An analyser with a memory of its own may record, or load its firmware, for long in silence. */
const SILENT_SECONDS = 30;
const KEPT_CHARACTERS = 2000;

const INSTALL_HINTS: Partial<Record<typeof Deno.build.os, string>> = {
  linux: "Install it, as with: sudo apt install sigrok-cli",
  darwin: "Install it, as with: brew install sigrok-cli",
};

/** One run of sigrok-cli on a driver. */
export interface SigrokRun {
  /** With its options, as sigrok-cli takes them: "fx2lafw", or "ols:conn=/dev/ttyACM0". */
  readonly driver: string;
  readonly args: readonly string[];
  /** How long the recording itself takes. */
  readonly seconds?: number;
  readonly signal?: AbortSignal;
  /** Gets what it prints, piece by piece. */
  readonly onOutput?: (bytes: Uint8Array) => void;
}

function start({ driver, args }: SigrokRun): Deno.ChildProcess {
  try {
    return new Deno.Command(PROGRAM, {
      args: [`--driver=${driver}`, ...args],
      ...{ stdin: "null", stdout: "piped", stderr: "piped" } as const,
    }).spawn();
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
    const hint = INSTALL_HINTS[Deno.build.os] ??
      "Install it from sigrok.org, and put it on the PATH.";
    throw new DeviceError(`Cannot use sigrok:${driver}: ${PROGRAM} is not installed\n${hint}`);
  }
}

async function lastText(stream: ReadableStream<Uint8Array>): Promise<string> {
  const decoder = new TextDecoder();
  let text = "";
  for await (const bytes of stream) {
    text = (text + decoder.decode(bytes, { stream: true })).slice(-KEPT_CHARACTERS);
  }
  return text.trim();
}

function failure(run: SigrokRun, complaint: string): Error {
  const said = complaint.split(/\r?\n/).at(-1) || "it failed without a word";
  const what = `Cannot use sigrok:${run.driver}: ${PROGRAM} says: ${said}`;
  if (/Driver .* not found|Unknown option/i.test(complaint)) {
    return new UsageError(`${what}\n${PROGRAM} -L lists the drivers, such as fx2lafw and demo.`);
  }
  if (/samplerate/i.test(complaint)) {
    return new UsageError(
      `${what}\n${PROGRAM} -d DRIVER --show lists the sample rates that it has.`,
    );
  }
  return new DeviceError(
    `${what}\nCheck that the analyser is plugged in, and not open in PulseView.`,
  );
}

/** Resolves with its warnings, which may be none. It never leaves the program running. */
export async function runSigrok(run: SigrokRun): Promise<string> {
  const { signal, onOutput, seconds = 0 } = run;
  signal?.throwIfAborted();
  const child = start(run), complaint = lastText(child.stderr);
  let timer: ReturnType<typeof setTimeout> | undefined, stopped = false, ended = false;
  const stop = () => {
    stopped = true;
    if (!ended) child.kill();
  };
  const exited = child.status.finally(() => ended = true);
  const watch = () => {
    clearTimeout(timer);
    timer = setTimeout(stop, Math.min(1000 * (SILENT_SECONDS + seconds), 2 ** 31 - 1));
  };
  signal?.addEventListener("abort", stop);
  try {
    watch();
    for await (const bytes of child.stdout) {
      watch();
      onOutput?.(bytes);
    }
  } catch (error) {
    stop();
    throw error;
  } finally {
    await Promise.all([exited, complaint]);
    clearTimeout(timer);
    signal?.removeEventListener("abort", stop);
  }
  signal?.throwIfAborted();
  if (stopped) {
    throw new DeviceError(
      `Lost sigrok:${run.driver}: it sent nothing for ${SILENT_SECONDS + seconds} s\n` +
        "Unplug the analyser, and plug it in again.",
    );
  }
  if (!(await exited).success) throw failure(run, await complaint);
  return await complaint;
}
