import { Command, CommanderError } from "@commander-js/extra-typings";
import { EXIT_CODES, faultOf } from "../base/errors.ts";
import { plain, unpainted } from "../base/text.ts";
import { messageOf, scriptFrames } from "../runner/faults.ts";
import { currentVersions } from "../runner/reports/provenance.ts";
import { helpWording } from "./help.ts";
import { examples } from "./options.ts";

/** In the order of the help. Each one's file exports a `command`, which sets `Deno.exitCode`. */
const GROUPS = {
  "Scripts and tests:": ["demo", "init", "run", "repl", "test", "sweep", "compare", "dashboard"],
  "Games and maps:": ["play", "replay", "fuzz", "shrink", "build", "map"],
  "Hardware:": ["ports", "flash", "serial", "usb", "ble", "pwm", "decode", "emulate"],
  "Shell:": ["completions"],
};

/** Loads only the command that is asked for; help and mistakes need them all. */
export async function loadProgram(wanted?: string): Promise<Command> {
  const program = new Command("gridbench")
    .description("A test bench for grid games and the hardware that they drive.")
    .version(currentVersions().gridbench)
    .helpCommand(false)
    .enablePositionalOptions()
    .addHelpText("after", examples("demo", "serial --help"))
    .exitOverride();
  const all = Object.entries(GROUPS)
    .flatMap(([group, names]) => names.map((name) => ({ group, name })));
  const asked = all.filter(({ name }) => name === wanted);
  for (const { group, name } of asked.length > 0 ? asked : all) {
    const { command }: { command: Command } = await import(
      new URL(`./commands/${name}.ts`, import.meta.url).href
    );
    program.addCommand(command.helpGroup(group).configureHelp(helpWording).exitOverride());
  }
  return program;
}

/** Runs one command, and returns its exit code. */
export async function runCommandLine(args: string[]): Promise<number> {
  const line = args[0] === "help" ? [...args.slice(1), "--help"] : args;
  try {
    await (await loadProgram(line[0])).parseAsync(line, { from: "user" });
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
