// Usage: run_firmware.ts ROOT FILE.hex SECONDS…  Runs the emulator of the gridbench in ROOT for each
// stretch in turn, and prints the processor time of each, with that of V8's compiling threads.
import { join, toFileUrl } from "@std/path";
import { cpuSeconds } from "./figures.ts";

const [root, hex, ...stretches] = Deno.args;
const { openLink }: typeof import("../../mod.ts") = await import(
  toFileUrl(join(root, "mod.ts")).href
);
const link = await openLink(`uno:${hex}`);
for (const seconds of stretches) {
  const start = cpuSeconds();
  await new Promise<void>((resolve) => link.clock.after(Number(seconds), resolve));
  console.log(String(cpuSeconds() - start));
}
await link.close();
