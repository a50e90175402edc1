import { checkOptions } from "../../../base/checks.ts";
import { UsageError } from "../../../base/errors.ts";
import { quoted } from "../../../base/text.ts";
import { DEFAULT_LINE } from "../../links/line.ts";
import { readInputFile } from "../../read_input_file.ts";
import { EEPROM_BYTES } from "../chip/eeprom.ts";
import { EmulatedLink } from "../emulated_link.ts";
import { decodeText, loadUno } from "../firmware_file.ts";
import { parseIntelHex } from "../intel_hex.ts";
import { RunningChip } from "../running_chip.ts";

const EEPROM_FILE_BYTES = 1e6;
/** All that the Arduino IDE's .eep file holds for a sketch without EEMEM variables. */
const EMPTY_HEX = /^\s*:00000001FF\s*$/i;

/** How `bench.firmware` starts the chip. */
export interface FirmwareOptions {
  /**
   * The EEPROM from address 0 on: bytes, or a file of Intel HEX (.eep, .hex) or of raw bytes. The
   * rest is erased. By default it holds an ELF file's EEMEM values.
   */
  readonly eeprom?: Uint8Array | readonly number[] | string;
}

async function readEeprom(path: string): Promise<Uint8Array> {
  const bytes = await readInputFile(path, EEPROM_FILE_BYTES);
  if (!/\.(eep|i?hex)$/i.test(path)) return bytes;
  const text = decodeText(bytes);
  return EMPTY_HEX.test(text)
    ? new Uint8Array()
    : parseIntelHex(text, EEPROM_BYTES, path, "EEPROM");
}

async function eepromImage(given: NonNullable<FirmwareOptions["eeprom"]>): Promise<Uint8Array> {
  const bytes = typeof given === "string" ? await readEeprom(given) : given;
  const isByte = (value: number) => value === (value & 0xff);
  if (!(bytes instanceof Uint8Array) && !(Array.isArray(bytes) && bytes.every(isByte))) {
    throw new UsageError(`Cannot fill the EEPROM from ${quoted(given)}: give bytes, or a file`);
  }
  if (bytes.length > EEPROM_BYTES) {
    throw new UsageError(
      `Cannot put ${bytes.length} bytes in the EEPROM: it holds ${EEPROM_BYTES}`,
    );
  }
  const image = new Uint8Array(EEPROM_BYTES).fill(0xff);
  image.set(bytes);
  return image;
}

/** A chip that runs `file`, or our own firmware, behind a link that follows its serial settings. */
export async function openFirmwareLink(
  file: string | undefined,
  options: FirmwareOptions,
  realTime: boolean,
): Promise<EmulatedLink> {
  checkOptions("a firmware", options, ["eeprom"]);
  const uno = await loadUno(file);
  if (options.eeprom !== undefined) uno.eeprom.set(await eepromImage(options.eeprom));
  const chip = new RunningChip(file === undefined ? "uno" : `uno:${file}`, uno, realTime);
  return new EmulatedLink(chip, DEFAULT_LINE, { follows: true });
}
