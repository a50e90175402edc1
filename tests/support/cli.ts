// Runs the `gridbench` command as a user would.
import { dirname, join } from "@std/path";
import { ROOT } from "./tools.ts";

export interface CliOptions {
  readonly cwd?: string;
  readonly env?: Record<string, string>;
}

/** What to give `Deno.execPath()` ahead of a command's own arguments. */
export const CLI_ARGS = ["run", "-A", "--config", join(ROOT, "deno.json"), join(ROOT, "main.ts")];

let defaultFolder: string | undefined;

/** Starts a command with piped streams, by default in a folder outside the checkout. */
export function startCli(args: string[], { cwd, env }: CliOptions = {}): Deno.ChildProcess {
  return new Deno.Command(Deno.execPath(), {
    args: [...CLI_ARGS, ...args],
    cwd: cwd ?? (defaultFolder ??= scratchFolder()),
    env: { NO_COLOR: "1", CI: "", ...env },
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
}

export async function cli(
  args: string[],
  options: CliOptions & { input?: string } = {},
): Promise<{ code: number; stdout: string; stderr: string }> {
  const child = startCli(args, options);
  const input = ReadableStream.from([new TextEncoder().encode(options.input ?? "")]);
  // A command that reads no input may end before it is written.
  const written = input.pipeTo(child.stdin).catch(() => {});
  const { code, stdout, stderr } = await child.output();
  await written;
  const decoder = new TextDecoder();
  return { code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
}

/** Reads a stream until its text matches, and leaves it open. */
export async function readUntil(
  stream: ReadableStream<Uint8Array>,
  pattern: RegExp,
): Promise<RegExpMatchArray> {
  const decoder = new TextDecoder();
  let text = "";
  for await (const chunk of stream.values({ preventCancel: true })) {
    const match = (text += decoder.decode(chunk, { stream: true })).match(pattern);
    if (match) return match;
  }
  throw new Error(`The output ended without ${pattern}:\n${text}`);
}

/** A new folder that holds these files. It is removed when the test file ends. */
export function scratchFolder(files: Record<string, string | Uint8Array> = {}): string {
  const folder = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "gridbench-" }));
  addEventListener("unload", () => Deno.removeSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    const path = join(folder, name);
    Deno.mkdirSync(dirname(path), { recursive: true });
    Deno.writeFileSync(
      path,
      typeof content === "string" ? new TextEncoder().encode(content) : content,
    );
  }
  return folder;
}
