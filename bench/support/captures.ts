// What the benchmarks of `pwm` and `decode` share.
import { join } from "@std/path";
import { zipSync } from "fflate";
import { scratchFolder } from "../../tests/support/cli.ts";
import { onPath } from "../../tests/support/tools.ts";
import { runProgram } from "./processes.ts";

const folder = scratchFolder();
const encode = (text: string) => new TextEncoder().encode(text);

/** Writes a file that is removed when the benchmark ends, and returns its path. */
export function saved(name: string, content: string | Uint8Array): string {
  const path = join(folder, name);
  Deno.writeFileSync(path, typeof content === "string" ? encode(content) : content);
  return path;
}

/** A sigrok session of one probe, which is named 1. */
export function savedSession(name: string, sampleRate: number, chunks: Uint8Array[]): string {
  const metadata = "[device 1]\ncapturefile=logic-1\ntotal probes=1\n" +
    `samplerate=${sampleRate} Hz\nprobe1=1\nunitsize=1\n`;
  const members = Object.fromEntries(chunks.map((chunk, n) => [`logic-1-${n + 1}`, chunk]));
  const files = { version: encode("2"), metadata: encode(metadata), ...members };
  return saved(name, zipSync(files, { level: 1 }));
}

/**
 * A whole process's output, and its processor time in seconds, by the shell's own account. With
 * `limit`, it is stopped after that much, and its output so far is given.
 */
export async function timed(program: string, args: string[], limit?: number) {
  const report = join(folder, "times");
  // At the limit the kernel sends SIGKILL, for which the shell gives 137.
  const run = limit ? `ulimit -t ${limit}; "\${@:2}" || [ $? = 137 ]` : '"${@:2}"';
  const script = `${run} && times >"$1"`;
  const output = await runProgram("bash", ["-c", script, "-", report, program, ...args]);
  // The second line of `times` is the children's, like "0m0.152s 0m0.031s".
  const [, children] = Deno.readTextFileSync(report).replaceAll(",", ".").split("\n");
  const [user, system] = children.split(" ")
    .map((time) => 60 * parseInt(time) + parseFloat(time.split("m")[1]));
  if (!(user + system > 0)) throw new Error(`bash gave no time for ${program}`);
  return { output, seconds: user + system };
}

export function requireSigrok(): void {
  if (!onPath("sigrok-cli")) throw new Error("there is no sigrok-cli (apt install sigrok-cli)");
}
