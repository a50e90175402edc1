import { UsageError } from "../../base/errors.ts";
import { readInputFile } from "../read_input_file.ts";
import { FLASH_BYTES } from "./chip/core.ts";
import { parseIntelHex } from "./intel_hex.ts";

const OUR_FIRMWARE = new URL("../firmware/gridbench.hex", import.meta.url);
/** A full chip takes about 90 kB. */
const LIMIT_BYTES = 1e6;

/** The flash image in a .hex file, or our own firmware's. */
export async function loadFirmware(path?: string): Promise<Uint8Array<ArrayBuffer>> {
  return parseIntelHex(await readHexText(path), FLASH_BYTES, path ?? "gridbench.hex");
}

/** The text of a .hex file, or of our own firmware's. */
export async function readHexText(path?: string): Promise<string> {
  if (path === "") {
    throw new UsageError(
      "Cannot load the firmware: no file is named\nWrite it like uno:blink.hex.",
    );
  }
  const bytes = await readInputFile(path ?? OUR_FIRMWARE, LIMIT_BYTES);
  // PowerShell's redirection writes UTF-16.
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  return new TextDecoder(encoding).decode(bytes);
}
