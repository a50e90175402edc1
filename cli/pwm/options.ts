// The flags of `pwm`, and which of them go with which source and mode.
import { Command, Option } from "@commander-js/extra-typings";
import { UsageError } from "../../base/errors.ts";
import { toCount, toFraction, toHertz, toSeconds } from "../../base/units.ts";
import {
  decimal,
  fromOption,
  sampleRateOption,
  thresholdOption,
  toOption,
} from "../capture_options.ts";
import { viewerOption } from "../capture_viewer.ts";
import { hostOption, portOption } from "../dashboard.ts";
import { jsonOption, wholeNumber, zeroOrMore } from "../options.ts";

const MODES = ["timing", "linearity", "delay", "rate", "servo"] as const;
export type Mode = typeof MODES[number];

const hertz = (text: string) => toHertz(text.replace(/\s*(sa?\/s|sps)$/i, ""));
const duty = (text: string) => toFraction(text, "a duty");
const time = (text: string) => toSeconds(text);

export function pwmCommand() {
  return new Command("pwm")
    .description("measure PWM timing in a capture file or on a board")
    .argument(
      "[source]",
      "a capture file, sigrok:DRIVER, uno, uno:FILE.hex or a serial port",
      "uno",
    )
    .optionsGroup("For a capture file or sigrok:DRIVER:")
    .option(
      "--channel <name>",
      "the channel to report (default: all); repeatable",
      (name, names: string[] = []) => [...names, name],
    )
    .addOption(sampleRateOption("for an analyser, or a file that has no time base"))
    .addOption(thresholdOption()).addOption(fromOption()).addOption(toOption())
    .optionsGroup("For a board:")
    .addOption(new Option("--mode <mode>", "what to measure (default: timing)").choices(MODES))
    .option("--pin <n>", "the pin to drive and measure (default: 9)", wholeNumber)
    .option("--listen", "drive nothing, and measure what the pin does by itself")
    .option("--jumper", "drive --pin (default: 3), and measure it through a wire to pin 8")
    .option("--send <text>", "with --listen, text for the firmware first; takes \\r, \\n, \\xNN")
    .option("--duty <level>", "the duty to set (default: 25%)", duty)
    .option("--frequency <hertz>", "the PWM frequency to set (default: the pin's own)", hertz)
    .option("--angle <degrees>", "drive a servo at this angle (servo mode's default: 90)", decimal)
    .option(
      "--duration <time>",
      "how long to capture (default: 200ms; listen, jumper and sigrok 1s, rate 500ms, servo 2s)",
      time,
    )
    .option("--steps <n>", "linearity: steps from 0 to 100% (default: 20)", wholeNumber)
    .option("--trials <n>", "delay: commands to time (default: 50)", wholeNumber)
    .option("--baud <n>", "the serial port's rate", (text) => toCount(text, "a baud rate"))
    .optionsGroup("Limits, which exit 1 when missed:")
    .option("--min-frequency <hertz>", "the lowest carrier frequency", hertz)
    .option("--max-frequency <hertz>", "the highest", hertz)
    .option("--min-duty <level>", "the lowest duty", duty)
    .option("--max-duty <level>", "the highest", duty)
    .option("--max-jitter <time>", "peak to peak, of the period or a loaded servo's pulse", time)
    .option("--max-glitches <n>", "the most glitches", zeroOrMore)
    .option("--max-pause <time>", "the longest pause, or rest at either end", time)
    .option("--max-error <level>", "linearity: the largest error of a duty", duty)
    .option("--max-delay <time>", "delay: the longest delay", time)
    .option("--min-rate <hertz>", "rate: the fewest updates a second", hertz)
    .optionsGroup("Options:")
    .option("--glitch <time>", "count every narrower pulse as a glitch", time)
    .option("--plot", "draw duty and frequency against time")
    .option("--csv <file>", "write a row for each period")
    .option("--vcd <file>", "write the edges to a VCD file")
    .addOption(viewerOption).addOption(portOption).addOption(hostOption)
    .addOption(jsonOption);
}

export type PwmOptions = ReturnType<ReturnType<typeof pwmCommand>["opts"]>;
type Flag = keyof PwmOptions;
/** What a run measures, which decides the flags that it takes. */
export type Use = Mode | "file" | "listen" | "jumper" | "sigrok";

/** These need every edge. */
export const EDGE_FLAGS = ["vcd", "csv", "plot", "dashboard"] as const;
const FIGURES: Flag[] = [
  "minFrequency",
  "maxFrequency",
  "minDuty",
  "maxDuty",
  "maxJitter",
  "maxGlitches",
  "maxPause",
  "glitch",
];
const TIMING = [...FIGURES, ...EDGE_FLAGS];
/** These sources keep statistics, and no edges. */
const LIVE = [...FIGURES, "duration"] as const;
const BOARD: Flag[] = ["mode", "pin", "baud"];
const FLAGS: Record<Use, Flag[]> = {
  file: [...TIMING, "channel", "sampleRate", "threshold", "from", "to"],
  timing: [...TIMING, ...BOARD, "duty", "frequency", "angle", "duration"],
  listen: [...TIMING, "listen", "pin", "baud", "send", "duration"],
  jumper: [...LIVE, "jumper", "pin", "baud", "duty", "frequency"],
  sigrok: [...LIVE, "channel", "sampleRate"],
  linearity: [...BOARD, "frequency", "steps", "maxError"],
  delay: [...BOARD, "frequency", "trials", "maxDelay"],
  rate: [...BOARD, "frequency", "duration", "minRate"],
  servo: [...BOARD, "angle", "duration", "maxJitter"],
};

const spelled = (flag: Flag) => `--${flag.replace(/[A-Z]/g, (c) => `-${c.toLowerCase()}`)}`;
const NOT_MODES: Record<string, string> = {
  file: "a capture file",
  listen: "--listen",
  jumper: "--jumper",
  sigrok: "sigrok:DRIVER",
};
const described = (use: string) => NOT_MODES[use] ?? `--mode ${use}`;

/** A limit that is ignored would pass in silence, so a flag that has no effect is refused. */
export function checkFlags(options: PwmOptions, use: Use): void {
  const stray = Object.values(FLAGS).flat().find((flag) =>
    options[flag] !== undefined && !FLAGS[use].includes(flag) &&
    !(flag === "mode" && options.mode === "timing")
  );
  if (stray) {
    const homes = Object.entries(FLAGS).filter(([, flags]) => flags.includes(stray));
    const hint = use !== "file"
      ? `It goes with ${homes.map(([home]) => described(home)).join(" or ")}.`
      : stray === "duty" || stray === "frequency"
      ? `It sets a board's pin. To check a file, use --min-${stray} and --max-${stray}.`
      : "It goes with a board.";
    throw new UsageError(`Cannot use ${spelled(stray)} with ${described(use)}\n${hint}`);
  }
  for (const [least, most] of [["minFrequency", "maxFrequency"], ["minDuty", "maxDuty"]] as const) {
    if ((options[least] ?? 0) > (options[most] ?? Infinity)) {
      throw new UsageError(`Cannot use a ${spelled(least)} that is above ${spelled(most)}`);
    }
  }
  if (options.angle !== undefined && (options.duty ?? options.frequency) !== undefined) {
    throw new UsageError("Cannot use --angle with --duty or --frequency: a servo has its own");
  }
}
