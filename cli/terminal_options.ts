// Options of the commands that take over the terminal.
import { Option } from "@commander-js/extra-typings";
import { COLOUR_DEPTHS } from "../core/console/palette.ts";

export const coloursOption = new Option(
  "--colours <depth>",
  "in place of what the terminal says it takes",
)
  .choices(COLOUR_DEPTHS);

export const logOption = new Option("--log <file>", "append each key to a debug log");
