import { Command } from "@commander-js/extra-typings";
import { Board } from "../../hw/board/board.ts";
import { openLink } from "../../hw/links/open_link.ts";
import { formatPwmTiming } from "../../runner/print/pwm_report.ts";
import { plain } from "../../runner/print/text.ts";
import { examples, jsonOption, printJson, wholeNumber } from "../options.ts";

export const command = new Command("pwm")
  .description("measure PWM timing")
  .argument("[device]", "uno or uno:FILE.hex", "uno")
  .option("--pin <n>", "the pin to drive and measure", wholeNumber, 9)
  .option("--duty <level>", "the duty to set", "25%")
  .option("--duration <time>", "how long to capture", "200ms")
  .addOption(jsonOption)
  .addHelpText("after", examples("pwm uno --pin 6 --duty 25%"))
  .action(async (device, { pin, duty, duration, json }) => {
    const board = new Board(device, () => openLink(device));
    try {
      await board.flush();
      board.pwm(pin).set(duty);
      const { clock, ...timing } = await board.capture(pin, duration);
      if (json) printJson({ clock, channels: [{ name: `pin ${pin}`, ...timing }] });
      else console.log(`${plain(device)}, pin ${pin}, ${clock} clock\n${formatPwmTiming(timing)}`);
    } finally {
      await board.close();
    }
  });
