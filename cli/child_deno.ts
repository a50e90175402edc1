import { fileURLToPath } from "node:url";
import { interruption } from "./interrupt.ts";

/** Our config makes "gridbench" resolve in a script in any folder. */
const CONFIG = fileURLToPath(new URL("../deno.json", import.meta.url));

/** Runs a subcommand of this Deno on our terminal, and returns its exit code. */
export async function runDeno(
  subcommand: string,
  args: string[],
  env: Record<string, string>,
): Promise<number> {
  const child = new Deno.Command(Deno.execPath(), {
    args: [subcommand, "-A", "--config", CONFIG, ...args],
    env,
  }).spawn();
  interruption().addEventListener("abort", () => child.kill("SIGINT"));
  return (await child.status).code;
}
