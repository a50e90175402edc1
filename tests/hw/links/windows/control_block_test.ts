// The expected bytes are worked out from the `DCB` of winbase.h.
import { expect } from "gridbench";
import { DEFAULT_LINE } from "../../../../hw/links/line.ts";
import { openingError } from "../../../../hw/links/windows/com_problems.ts";
import { controlBlockFor, emptyControlBlock } from "../../../../hw/links/windows/control_block.ts";

const bytesFor = (changes, current = emptyControlBlock()) =>
  controlBlockFor(current, { ...DEFAULT_LINE, ...changes });

Deno.test("a line of 250,000 baud and 7E2 becomes the structure that Windows takes", () => {
  expect(bytesFor({ baud: 250_000, dataBits: 7, parity: "even", stopBits: 2 }).toHex())
    .toBe("1c000000" + "90d00300" + "11100000" + "000000000000" + "070202" + "1113" + "0000000000");
});

Deno.test("five data bits get one and a half stop bits in place of two", () => {
  expect([...bytesFor({ dataBits: 5, parity: "odd", stopBits: 2 }).slice(18, 21)])
    .toEqual([5, 1, 1]);
});

Deno.test("DTR, RTS and flow control are set, and the last program's flags are cleared", () => {
  const flags = (changes) => bytesFor(changes, emptyControlBlock().fill(0xff, 8, 12)).slice(8, 12);
  expect([{ dtr: false }, { rts: false }, { rtscts: true }].map((line) => flags(line).toHex()))
    .toEqual(["01100000", "11000000", "15200000"]);
});

Deno.test("a port that cannot be opened gets advice for Windows", () => {
  const ERROR_FILE_NOT_FOUND = 2, ERROR_ACCESS_DENIED = 5;
  expect(openingError("COM3", ERROR_ACCESS_DENIED).message).toMatch(/in use.*\n.*Serial Monitor/);
  expect(openingError("COM3", ERROR_FILE_NOT_FOUND).message).toMatch(/driver.*Device Manager/);
  expect(openingError("COM3", 1450).message).toContain("net helpmsg 1450");
});
