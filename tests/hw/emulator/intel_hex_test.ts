import { join } from "@std/path";
import * as fc from "fast-check";
import { expect, UsageError } from "gridbench";
import { loadProgram } from "../../../hw/emulator/firmware_file.ts";
import { parseIntelHex } from "../../../hw/emulator/intel_hex.ts";
import { scratchFolder } from "../../support/cli.ts";

const END = ":00000001FF";
const TEXT = `:0300300002337A1E\n${END}\n`;
const parse = (text) => parseIntelHex(text, 32_768, "a.hex");

function record(type, address, ...data) {
  const bytes = [data.length, address >> 8, address & 0xff, type, ...data];
  return `:${Uint8Array.of(...bytes, -bytes.reduce((a, b) => a + b)).toHex()}\n`;
}

Deno.test("data lands at its address, and the rest of the flash stays erased", () => {
  expect([...parse(TEXT).subarray(0x2f, 0x34)]).toEqual([0xff, 0x02, 0x33, 0x7a, 0xff]);
  const segmented = record(2, 0, 0x01, 0x00) + record(0, 4, 7) + record(3, 0, 0, 0, 0, 0) + END;
  expect(parse(segmented)[0x1004]).toBe(7);
});

Deno.test("EEPROM and fuse sections are left out of the flash", () => {
  expect(parse(record(0, 0, 1) + record(4, 0, 0, 0x81) + record(0, 0, 2) + END)[0]).toBe(1);
});

Deno.test("a file gives the same image however it was saved", async () => {
  const utf16 = (text) => new Uint8Array(Uint16Array.from(text, (c) => c.charCodeAt(0)).buffer);
  const files = {
    "bom.hex": `\ufeff${TEXT}`,
    "crlf é.hex": TEXT.replaceAll("\n", " \r\n\r\n"),
    "cr.hex": TEXT.replaceAll("\n", "\r").toLowerCase(),
    "le.hex": utf16(`\ufeff${TEXT}`),
    "be.hex": utf16(`\ufeff${TEXT}`).map((_, i, bytes) => bytes[i ^ 1]),
  };
  const folder = scratchFolder(files);
  for (const name in files) {
    expect((await loadProgram(join(folder, name))).flash.toHex()).toBe(parse(TEXT).toHex());
  }
});

Deno.test("a bad file is refused with its cause and its line", async () => {
  for (
    const [text, why] of [
      ["", "it is empty"],
      [END, "it holds no program"],
      ["\x7fELF\x01", "it is an ELF file"],
      ["void setup() {}", "line 1 is not an Intel HEX record"],
      [`\n${TEXT.replace("1E", "1F")}`, "line 2 fails its checksum"],
      [record(0, 0, 1), "it is cut off before its end record"],
      [record(4, 0, 1), "line 1 has the wrong length"],
      [record(6, 0), "line 1 has the unknown record type 6"],
      [record(0, 0x7fff, 1, 2), "line 1 lies beyond the chip's 32768 bytes of flash"],
    ]
  ) expect(() => parse(text)).toThrow(`Cannot load a.hex: ${why}\n`);
  const folder = scratchFolder({ "big.hex": new Uint8Array(1e6 + 1) });
  await expect(loadProgram(join(folder, "big.hex"))).rejects.toThrow("limit of 1 MB");
  await expect(loadProgram(join(folder, "none.hex"))).rejects.toThrow("or folder\nBuild");
  await expect(loadProgram("")).rejects.toThrow("no file is named");
});

Deno.test("altered or cut text gives an image or our own error", () => {
  const records = fc.array(fc.tuple(fc.nat(6), fc.nat(0xffff), fc.array(fc.nat(255))));
  fc.assert(
    fc.property(records, fc.nat(200), fc.nat(3), fc.string(), (parts, at, cut, inserted) => {
      const text = parts.map(([type, to, data]) => record(type, to, ...data)).join("") + TEXT;
      try {
        expect(parse(text.slice(0, at) + inserted + text.slice(at + cut)).length).toBe(32_768);
      } catch (error) {
        expect(error).toBeInstanceOf(UsageError);
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});
