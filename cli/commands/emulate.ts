import { Command } from "@commander-js/extra-typings";
import { EXIT_CODES } from "../../base/errors.ts";
import { plain } from "../../base/text.ts";
import { emulateOnTerminal } from "../../hw/emulator/terminal_bridge.ts";
import { interruption } from "../../runner/interruption.ts";
import { examples } from "../options.ts";

export const command = new Command("emulate")
  .description("run an emulated Uno on a pseudo-terminal, in real time, and print its path")
  .option("--firmware <hex>", "the .hex or .elf file to run (default: gridbench's firmware)")
  .option("--link <path>", "also make this symbolic link to the terminal")
  .addHelpText("after", examples("emulate", "emulate --firmware blink.hex --link /tmp/uno"))
  .action(async (options) => {
    const signal = interruption();
    const onTrouble = (message: string) => console.error(plain(message, { keepLines: true }));
    await using board = await emulateOnTerminal({ ...options, onTrouble });
    console.log(board.path);
    if (Deno.stderr.isTerminal()) {
      const firmware = options.firmware ?? "gridbench's firmware";
      console.error(plain(`An Uno runs ${firmware} on ${options.link ?? board.path}.`));
      console.error("Ctrl-C stops it.");
    }
    if (!signal.aborted) await new Promise((end) => signal.addEventListener("abort", end));
    Deno.exitCode = EXIT_CODES.interrupted;
  });
