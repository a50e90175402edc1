// The `gridbench` command.
import { requireDeno } from "./cli/require_deno.ts";

requireDeno();
// Loaded only now, since an older Deno may fail on the program's own code.
const { runCommandLine } = await import("./cli/program.ts");
Deno.exit(await runCommandLine(Deno.args));
