import { Command } from "@commander-js/extra-typings";
import { listPorts } from "../../hw/usb/ports.ts";
import { examples, jsonOption, printJson } from "../options.ts";
import { formatPorts } from "../print/ports_report.ts";

export const command = new Command("ports")
  .description("list serial ports and USB devices")
  .addOption(jsonOption)
  .addHelpText("after", examples("ports", "ports --json"))
  .action(async ({ json }) => {
    const ports = await listPorts();
    if (json) printJson(ports);
    else console.log(formatPorts(ports));
  });
