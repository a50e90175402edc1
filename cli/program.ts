import { Command, CommanderError } from "@commander-js/extra-typings";
import { EXIT_CODES, faultOf, messageOf, scriptFrames } from "../runner/faults.ts";
import { plain, unpainted } from "../runner/print/text.ts";

/** Each file there exports the `command` of its name. It sets `Deno.exitCode`, or throws. */
const COMMANDS = new URL("./commands/", import.meta.url);

/** Loads only the command that is asked for; help and mistakes need them all. */
async function loadProgram(wanted: string | undefined): Promise<Command> {
  const program = new Command("gridbench")
    .description("A test bench for grid games and the hardware that they drive.")
    .exitOverride();
  const files = [...Deno.readDirSync(COMMANDS)].map(({ name }) => name).sort();
  for (const file of files.includes(`${wanted}.ts`) ? [`${wanted}.ts`] : files) {
    const { command }: { command: Command } = await import(new URL(file, COMMANDS).href);
    program.addCommand(command.exitOverride());
  }
  return program;
}

/** Runs one command, and returns its exit code. */
export async function runCommandLine(args: string[]): Promise<number> {
  try {
    await (await loadProgram(args[0])).parseAsync(args, { from: "user" });
    return Deno.exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_CODES.input;
    const fault = faultOf(error);
    const lines = [unpainted(messageOf(error)), ...fault === "script" ? scriptFrames(error) : []];
    console.error(plain(lines.join("\n"), { keepLines: true }));
    // Outside a scenario, a script's own error means that the script could not be loaded.
    return EXIT_CODES[fault === "script" ? "input" : fault];
  }
}
