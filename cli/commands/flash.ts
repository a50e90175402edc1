import { Command } from "@commander-js/extra-typings";
import { EXIT_CODES } from "../../base/errors.ts";
import { figure } from "../../base/format.ts";
import { plain } from "../../base/text.ts";
import { flashBoard, type FlashResult, HALF_WRITTEN } from "../../hw/flash/flash_board.ts";
import { toBaud } from "../../hw/links/line.ts";
import { interruption } from "../../runner/interruption.ts";
import { progressBar } from "../../terminal/progress.ts";
import { examples, jsonOption, printJson } from "../options.ts";

function describe({ device, file, chip, bootloader, baud, bytes }: FlashResult): string {
  return `${plain(`Flashed ${file ?? "gridbench's firmware"} to ${device}`)}\n` +
    `${figure(bytes)} bytes written and verified (${chip}, ${bootloader} at ${figure(baud)} baud)`;
}

export const command = new Command("flash")
  .description("write gridbench's firmware, or your own, to an Uno or a Nano")
  .argument("<device>", "a serial path, or rfc2217://")
  .argument("[file]", "a .hex file (default: gridbench's firmware)")
  .option("--baud <rate>", "the bootloader's rate (default: 115200, then 57600)", toBaud)
  .addOption(jsonOption)
  .addHelpText("after", examples("flash /dev/ttyACM0", "flash /dev/ttyUSB0 build/blink.hex"))
  .action(async (device, file, { baud, json }) => {
    const bar = progressBar(device);
    bar.update(undefined, "is being reset…");
    const result = await flashBoard(device, {
      file,
      baud,
      signal: interruption(),
      onProgress: (fraction) => bar.update(fraction, "written and verified"),
    }).finally(() => bar.clear());
    if (json && result) printJson(result);
    if (result?.verified) {
      if (!json) console.log(describe(result));
      return;
    }
    console.error(`Interrupted. ${result ? HALF_WRITTEN : "Nothing was written."}`);
    Deno.exitCode = EXIT_CODES.interrupted;
  });
