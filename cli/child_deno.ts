// Starting Deno again, with a configuration that the running one cannot take on.
import { EXIT_CODES } from "../base/errors.ts";
import { ownFile } from "../runner/installation.ts";
import { STOP_SIGNALS } from "../runner/interruption.ts";
import {
  findProject,
  hasOwnImports,
  joinedConfigFlags,
  OUR_MODULE,
  ownConfigFlags,
  writeJoinedConfig,
} from "./project.ts";

/** Tells a gridbench that was started again the folder of the configuration that it runs under. */
const CONFIG_VARIABLE = "GRIDBENCH_CONFIG";

/** A temporary folder, for `using`. */
export function scratchFolder(): { path: string } & Disposable {
  const path = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "gridbench-" }));
  return { path, [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }) };
}

/** Windows' exit code for a process that did not listen for Ctrl-C: STATUS_CONTROL_C_EXIT. */
const ENDED_BY_CTRL_C = 0xc000013a;

/** On Windows the console tells the child itself, and `kill` would end it with its outputs on. */
export function passSignalOn(child: Deno.ChildProcess, signal: Deno.Signal): void {
  if (Deno.build.os !== "windows") child.kill(signal);
}

/** Runs this Deno on our terminal and returns its exit code. `onSignal` passes a signal on. */
export async function runDeno(
  options: Deno.CommandOptions,
  onSignal = passSignalOn,
  onStart?: (child: Deno.ChildProcess) => void,
): Promise<number> {
  const child = new Deno.Command(Deno.execPath(), options).spawn();
  onStart?.(child);
  for (const signal of STOP_SIGNALS) {
    Deno.addSignalListener(signal, () => {
      try {
        onSignal(child, signal);
      } catch { /* It has ended. */ }
    });
  }
  const { code } = await child.status;
  return code >>> 0 === ENDED_BY_CTRL_C ? EXIT_CODES.interrupted : code;
}

function ownArguments(joinedIn: string | undefined): string[] {
  const flags = joinedIn ? joinedConfigFlags(joinedIn) : ownConfigFlags();
  return ["run", "-A", "--quiet", ...flags, ownFile("main.ts"), ...Deno.args];
}

/** The command that starts this same command again. */
export function restartCommand(): string[] {
  return [Deno.execPath(), ...ownArguments(Deno.env.get(CONFIG_VARIABLE))];
}

function resolvesToUs(): boolean {
  try {
    return import.meta.resolve("gridbench") === OUR_MODULE;
  } catch {
    return false;
  }
}

/**
 * An import map is fixed when Deno starts. So where the project around `path` has imports of its
 * own, this runs the whole command again under both, sets the exit code and returns true.
 */
export async function ranInProject(path: string): Promise<boolean> {
  // The parent's pid tells our own child from a gridbench that a script has started.
  if (Deno.env.get("GRIDBENCH_PARENT") === String(Deno.ppid)) return false;
  Deno.env.delete(CONFIG_VARIABLE);
  const project = await findProject(path);
  if (resolvesToUs() && !(project && await hasOwnImports(project))) return false;
  using folder = scratchFolder();
  await writeJoinedConfig(project, folder.path);
  const env = { [CONFIG_VARIABLE]: folder.path, GRIDBENCH_PARENT: String(Deno.pid) };
  Deno.exitCode = await runDeno({ args: ownArguments(folder.path), env });
  return true;
}
