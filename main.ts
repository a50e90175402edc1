// The `gridbench` command.
import { runCommandLine } from "./cli/program.ts";

Deno.exit(await runCommandLine(Deno.args));
