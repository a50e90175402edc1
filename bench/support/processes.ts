// Benchmarks that measure whole processes.
import { fromFileUrl, join } from "@std/path";

export const ROOT = fromFileUrl(new URL("../../", import.meta.url));
/** Deno's arguments that start this checkout's gridbench. */
export const CLI = ["run", "-A", "--config", join(ROOT, "deno.json"), join(ROOT, "main.ts")];

/** Runs a program to its end and returns its output. A failure is an error, never a figure. */
export async function runProgram(program: string, args: string[], cwd?: string): Promise<string> {
  const { success, stdout, stderr } = await new Deno.Command(program, { args, cwd }).output();
  const decoder = new TextDecoder();
  if (!success) throw new Error(`${program} ${args.join(" ")} failed: ${decoder.decode(stderr)}`);
  return decoder.decode(stdout);
}

/** The most memory that a program held at once, in bytes, by GNU time (Debian's `time`). */
export async function peakMemory(program: string, args: string[], cwd?: string): Promise<number> {
  const report = await Deno.makeTempFile();
  try {
    await runProgram("/usr/bin/time", ["-f", "%M", "-o", report, program, ...args], cwd);
    return Number(await Deno.readTextFile(report)) * 1024;
  } finally {
    await Deno.remove(report);
  }
}
