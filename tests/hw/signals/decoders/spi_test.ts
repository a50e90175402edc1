import { decodeSpi, expect } from "gridbench";
import { testWith, tool } from "../../../support/tools.ts";
import { ALL_BYTES, binary, bySigrok, hex, spiRows, traceFrom } from "./buses.ts";

const bitsOf = (bytes) => bytes.map((byte) => binary(byte)).join("");
const TRANSFERS = [
  { mosi: [0x9f, 0x00, 0x55], miso: [0xff, 0xef, 0x40] },
  { mosi: [0x05, 0xa6], miso: [0x00, 0x81] },
];
const rowsOf = (mode, transfers = TRANSFERS) =>
  spiRows(mode, transfers.map(({ mosi, miso }) => [bitsOf(mosi), bitsOf(miso)]));

Deno.test("each of the four modes is found, with or without a select line", () => {
  for (const mode of [0, 1, 2, 3]) {
    const { CS: _, ...unselected } = rowsOf(mode);
    for (const rows of [rowsOf(mode), unselected]) {
      const read = decodeSpi(traceFrom(rows, 0.5e-6));
      expect(read).toMatchObject({ mode, transfers: TRANSFERS, errors: [], notes: [] });
      expect(read.clockRate).toBeCloseTo(1e6, 0);
    }
  }
});

Deno.test("roles come from the options, then from the names, then from the order", () => {
  const { SCK, MOSI, MISO, CS } = rowsOf(0);
  const lines = (rows, options) => decodeSpi(traceFrom(rows, 1e-6), options).lines;
  expect(lines({ "top.cs_n": CS, "top.spi_mosi": MOSI, "top.sclk": SCK }))
    .toEqual({ clock: "top.sclk", mosi: "top.spi_mosi", select: "top.cs_n" });
  expect(lines({ A: SCK, B: MOSI, C: MISO })).toEqual({ clock: "A", mosi: "B", miso: "C" });
  expect(lines({ "pin 12": MISO, "pin 13": SCK, CS }, { clock: 13, miso: 12 }))
    .toEqual({ clock: "pin 13", miso: "pin 12" });
  expect(decodeSpi(traceFrom({ A: MOSI, B: SCK }, 1e-6)).notes.join()).toContain("wrong order");
  expect(() => lines({ SCK })).toThrow("without a data line");
  expect(() => lines({ SCK }, { clock: "SCK", mosi: "sck" })).toThrow("two roles");
});

Deno.test("words have any width, in either order of bits", () => {
  const trace = traceFrom(spiRows(0, [[binary(0xdeadbeef, 32), "0".repeat(32)]]), 1e-6);
  const mosi = (options) => decodeSpi(trace, options).transfers[0].mosi;
  expect(mosi({ bits: 32 })).toEqual([0xdeadbeef]);
  expect(mosi({ bits: 12 })).toEqual([0xdea, 0xdbe]);
  expect(mosi({ lsbFirst: true })).toEqual([0x7b, 0xb5, 0x7d, 0xf7]);
  expect(() => mosi({ bits: 33 })).toThrow("from 1 to 32");
});

Deno.test("a select line ends a broken word, and without one the shift is noted", () => {
  const { CS, ...rows } = spiRows(0, [["101", "000"], [binary(0x5a), binary(0)]]);
  expect(decodeSpi(traceFrom({ ...rows, CS }, 1e-6)))
    .toMatchObject({ transfers: [{ mosi: [0x5a] }], errors: [{ kind: "partial" }] });
  expect(decodeSpi(traceFrom(rows, 1e-6)).notes.join()).toContain("may be shifted");
  expect(decodeSpi(traceFrom({ ...rows, CS }, 1e-6), { selectHigh: true }).notes.join())
    .toContain("No word lies inside a selection");
});

Deno.test("a recording that begins inside a word is noted, and one that ends so has no error", () => {
  const cut = (from, to) =>
    decodeSpi(traceFrom(
      Object.fromEntries(
        Object.entries(rowsOf(0)).map(([name, row]) => [name, row.slice(from, to)]),
      ),
      1e-6,
    ));
  expect(cut(45).notes.join()).toContain("may be shifted");
  expect(cut(0, 65)).toMatchObject({ transfers: [{ mosi: [0x9f] }], errors: [], notes: [] });
});

Deno.test("the time between transfers is idle", () => {
  // 40 bits of 1 µs, and 42 half periods between the two transfers.
  const { traffic } = decodeSpi(traceFrom(rowsOf(0), 0.5e-6));
  expect(traffic.idle).toBeCloseTo(21 / 61, 6);
  expect(traffic.bytesPerSecond).toBeCloseTo(5 / 61e-6, 1);
  expect(traffic.capacity).toBeCloseTo(125_000, 1);
});

testWith(tool("sigrok-cli"), "sigrok reads the same words in mode 1", async () => {
  const trace = traceFrom(
    rowsOf(1, [{ mosi: ALL_BYTES, miso: ALL_BYTES.toReversed() }]),
    2.3e-6,
    1e6,
  );
  const decoder = "spi:clk=SCK:mosi=MOSI:miso=MISO:cs=CS:cpha=1";
  expect(await bySigrok(trace, decoder, "spi=miso-data:mosi-data"))
    .toEqual(decodeSpi(trace).items.flatMap(({ value, miso }) => [hex(miso), hex(value)]));
});
