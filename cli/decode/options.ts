// The flags of `decode`, and which of them go with which protocol.
import { Command, InvalidArgumentError, Option } from "@commander-js/extra-typings";
import { UsageError } from "../../base/errors.ts";
import { toAmount } from "../../base/units.ts";
import { fromOption, sampleRateOption, thresholdOption, toOption } from "../capture_options.ts";
import { viewerOption } from "../capture_viewer.ts";
import { hostOption, portOption } from "../dashboard.ts";
import { jsonOption, wholeNumber, zeroOrMore } from "../options.ts";

const PROTOCOLS = ["uart", "spi", "i2c", "ws2812"] as const;
export type Protocol = typeof PROTOCOLS[number];

function protocol(text: string): Protocol {
  const known = PROTOCOLS.find((name) => name === text.toLowerCase().replace("²", "2"));
  if (known) return known;
  throw new InvalidArgumentError(`Allowed choices are ${PROTOCOLS.join(", ")}.`);
}

export function decodeCommand() {
  return new Command("decode")
    .description("read the UART, SPI, I²C or WS2812 traffic in a capture file")
    .argument("<file>", "a capture from a logic analyser, an oscilloscope or a simulator")
    .addOption(
      new Option("--protocol <name>", "the bus").choices(PROTOCOLS).argParser(protocol)
        .makeOptionMandatory(),
    )
    .option(
      "--channel <names...>",
      "its lines, as NAME or ROLE=NAME: for SPI clock, mosi, miso, select; for I²C clock, data",
    )
    .addOption(fromOption()).addOption(toOption())
    .addOption(sampleRateOption()).addOption(thresholdOption())
    .optionsGroup("For UART:")
    .option(
      "--baud <n>",
      "the rate (default: found from the edges)",
      (text) => toAmount(text, "a baud rate"),
    )
    .option("--framing <bits>", "data bits, parity and stop bits, such as 7E1 (default: 8N1)")
    .option("--inverted", "the line idles low")
    .optionsGroup("For SPI:")
    .option("--mode <n>", "0 to 3 (default: found from the edges)", wholeNumber)
    .option("--bits <n>", "the bits in a word (default: 8)", wholeNumber)
    .option("--lsb-first", "a word's lowest bit comes first")
    .option("--select-high", "the select line is high while it selects")
    .optionsGroup("For WS2812:")
    .option("--order <colours>", "the order on the wire, such as RGB or GRBW (default: GRB)")
    .optionsGroup("Options:")
    .option("--max-errors <n>", "exit 1 with more errors than this, or with no data", zeroOrMore)
    .option("--all", "print all the data and errors, not only the first")
    .option("--csv <file>", "write a row for each byte, word, colour and error, with its times")
    .addOption(viewerOption).addOption(portOption).addOption(hostOption)
    .addOption(jsonOption);
}

export type DecodeOptions = ReturnType<ReturnType<typeof decodeCommand>["opts"]>;

const OWN_FLAGS: Record<Protocol, (keyof DecodeOptions)[]> = {
  uart: ["baud", "framing", "inverted"],
  spi: ["mode", "bits", "lsbFirst", "selectHigh"],
  i2c: [],
  ws2812: ["order"],
};

/** A flag that has no effect is refused. */
export function checkFlags(options: DecodeOptions): void {
  for (const [home, flags] of Object.entries(OWN_FLAGS)) {
    const stray = flags.find((flag) => options[flag] !== undefined);
    if (!stray || home === options.protocol) continue;
    const spelled = stray.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    throw new UsageError(
      `Cannot use --${spelled} with --protocol ${options.protocol}\nIt goes with ${home}.`,
    );
  }
}
