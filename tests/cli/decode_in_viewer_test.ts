import { decodeI2c, decodeSpi, decodeWs2812, expect } from "gridbench";
import { busInViewer } from "../../cli/decode/in_viewer.ts";
import { OpenCapture } from "../../web/capture/open_capture.ts";
import { binary, i2cRows, spiRows, traceFrom, ws2812Row } from "../hw/signals/decoders/buses.ts";

/** Each lane of decoded items in words, and the number of each kind of mark. */
function shown(trace, decode) {
  const capture = new OpenCapture(busInViewer(trace, [decode(trace)], { facts: [], notes: [] }));
  const { lanes, groups } = capture.outline;
  return [
    ...capture.picture({ start: 0, end: trace.end, columns: 1000 }).lanes
      .flatMap(({ kind, summary }, at) => kind === "items" ? `${lanes[at].name}: ${summary}` : []),
    ...groups.map(({ count, noun }) => `${count} ${noun}`),
  ];
}

Deno.test("each direction of SPI has its own words", () => {
  const rows = spiRows(0, [[binary(0x9f00, 16), binary(0x00ef, 16)], ["101", "000"]]);
  expect(shown(traceFrom(rows, 1e-6), decodeSpi))
    .toEqual(["MOSI: 9f, 00", "MISO: 00, ef", "1 partial word"]);
});

Deno.test("an I²C address is shown without its direction bit", () => {
  const rows = i2cRows(`S${binary(0x90)}0${binary(7)}0P S${binary(0x41)}1P`);
  expect(shown(traceFrom(rows, 25e-7), decodeI2c)).toEqual([
    "SDA: address 48 write ACK, write 07 ACK, address 20 read NACK",
    "1 missing acknowledge",
  ]);
});

Deno.test("an LED is shown as its colour, and a reset as a pause", () => {
  const DIN = ws2812Row(`${binary(0x112233, 24)} ${binary(0xff0000, 24)}`);
  expect(shown(traceFrom({ DIN }, 50e-9), decodeWs2812))
    .toEqual(["DIN: #221133, #00ff00", "1 pause"]);
});
