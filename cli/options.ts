// Options that several commands share.
import { InvalidArgumentError, Option } from "@commander-js/extra-typings";
import { toBaud } from "../hw/links/line.ts";
import { DEFAULT_DEVICE, DEFAULT_SEED } from "../runner/runs/settings.ts";

export function wholeNumber(text: string): number {
  if (/^-?\d+$/.test(text) && Number.isSafeInteger(+text)) return +text;
  throw new InvalidArgumentError("Give a whole number.");
}

export function zeroOrMore(text: string): number {
  if (wholeNumber(text) >= 0) return +text;
  throw new InvalidArgumentError("Give 0 or more.");
}

export const seedOption = new Option("--seed <n>", "the games' seed").argParser(wholeNumber)
  .default(DEFAULT_SEED);

export const deviceOption = new Option(
  "--device <device>",
  "uno, uno:FILE.hex, a serial path, tcp:// or rfc2217://",
)
  .default(DEFAULT_DEVICE);

export const baudOption = new Option(
  "--baud <rate>",
  "the device's baud rate (default: 57600, and for a board then 115200)",
).argParser((text) => toBaud(text));

export const jsonOption = new Option("--json", "print the result as one JSON document");

/** The help text that shows a command in use. */
export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  gridbench ${line}`).join("\n")}`;
}

export function printJson(document: unknown): void {
  console.log(JSON.stringify(document, null, 2));
}
