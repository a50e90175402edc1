import { decodeI2c, expect } from "gridbench";
import { testWith, tool } from "../../../support/tools.ts";
import { ALL_BYTES, binary, bySigrok, hex, i2cRows, traceFrom } from "./buses.ts";

const acked = (...bytes) => bytes.map((byte) => `${binary(byte)}0`).join("");
const refused = (byte) => `${binary(byte)}1`;
const bus = (symbols) => traceFrom(i2cRows(symbols), 2.5e-6, 1e7);
const REGISTER_READ = `S${acked(0x90, 0x01)}S${acked(0x91, 0x1e)}${refused(0x80)}P`;

Deno.test("a register is read with a repeated start, and its last byte needs no acknowledge", () => {
  const read = decodeI2c(bus(REGISTER_READ));
  expect(read).toMatchObject({
    transfers: [
      { address: 0x48, read: false, acknowledged: true, bytes: [0x01] },
      { address: 0x48, read: true, acknowledged: true, bytes: [0x1e, 0x80] },
    ],
    errors: [],
    traffic: { bytes: 3 },
  });
  expect(read.clockRate).toBeCloseTo(100e3, 0);
  // Five bytes of nine clocks, and one clock for the repeated start.
  expect(read.traffic.idle).toBeCloseTo(1 / 46, 6);
});

Deno.test("an absent device, a refused byte and a broken one are errors", () => {
  const { transfers, errors } = decodeI2c(
    bus(`S${refused(0x40)}P S${acked(0x42)}${refused(7)}P S${acked(0x42)}1010P`),
  );
  expect(transfers.map(({ acknowledged }) => acknowledged)).toEqual([false, true, true]);
  expect(errors.map(({ kind }) => kind)).toEqual(["nack", "nack", "partial"]);
});

Deno.test("a 10-bit address holds for the read after it", () => {
  expect(decodeI2c(bus(`S${acked(0xf4, 0xa5)}S${acked(0xf5)}${refused(9)}P`)).transfers)
    .toMatchObject([{ address: 0x2a5, bytes: [] }, { address: 0x2a5, read: true, bytes: [9] }]);
});

Deno.test("bits before the first start are left out, and a simulator's z is high", () => {
  const trace = bus(`0110101${REGISTER_READ}`), [clock, { edges }] = trace.channels;
  const unknown = [0, ...edges].flatMap((from, at) =>
    at % 2 ? [] : { from, to: edges[at] ?? Infinity }
  );
  const released = { name: "SDA", initial: false, edges: [], unknown };
  for (const channels of [trace.channels, [released, clock]]) {
    expect(decodeI2c({ ...trace, channels }).transfers.map(({ bytes }) => bytes))
      .toEqual([[0x01], [0x1e, 0x80]]);
  }
});

Deno.test("SCL and SDA are found beside another bus's clock and data", () => {
  const rows = i2cRows(REGISTER_READ);
  expect(decodeI2c(traceFrom({ CLK: rows.SDA, DATA: rows.SCL, ...rows }, 1e-6)).lines)
    .toEqual({ clock: "SCL", data: "SDA" });
});

testWith(tool("sigrok-cli"), "sigrok reads the same bytes", async () => {
  const trace = bus(`S${acked(0xa0, ...ALL_BYTES)}P${REGISTER_READ}`);
  const ours = decodeI2c(trace).items.filter(({ kind }) => kind !== "address");
  expect(await bySigrok(trace, "i2c:scl=SCL:sda=SDA", "i2c=data-read:data-write"))
    .toEqual(ours.map(({ kind, value }) => `Data ${kind}: ${hex(value)}`));
});
