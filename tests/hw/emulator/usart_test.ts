import { expect } from "gridbench";
import { UsbBridge } from "../../../hw/emulator/usb_bridge.ts";
import { rig } from "./rig.ts";

const RXC = 0x80, TXC = 0x40, UDRE = 0x20, FE = 0x10, DOR = 0x08, UPE = 0x04;
/** UBRR 103 is 9,600 baud in the datasheet's table: 16 × 104 cycles a bit. */
const BIT = 1664, FRAME = 10 * BIT;

function line(host = {}, registers = {}) {
  const chip = rig(), heard = [];
  const bridge = new UsbBridge(
    chip.uno,
    { baud: 9600, dataBits: 8, parity: "none", stopBits: 1, ...host },
    (byte) => heard.push([chip.uno.core.now, byte]),
  );
  chip.write({ UBRR0L: 103, UCSR0B: 0x18, ...registers });
  /** Sends, waits, and returns each byte that the chip then holds, with its error flags. */
  const exchange = (...bytes) => {
    bridge.send(Uint8Array.from(bytes));
    chip.run((bytes.length + 2) * 2 * FRAME);
    const received = [];
    while (chip.read("UCSR0A") & RXC) {
      received.push([chip.read("UCSR0A") & (FE | DOR | UPE), chip.read("UDR0")]);
    }
    return received;
  };
  return { ...chip, bridge, heard, exchange };
}

Deno.test("the transmitter holds one byte while it shifts another, and ignores a third", () => {
  const { write, read, run, heard } = line();
  const flags = () => read("UCSR0A") & (TXC | UDRE);
  write({ UDR0: 1 });
  expect(flags()).toBe(UDRE);
  write({ UDR0: 2 });
  write({ UDR0: 3 });
  expect(flags()).toBe(0);
  run(FRAME);
  expect(flags()).toBe(UDRE);
  run(3 * FRAME);
  expect(flags()).toBe(TXC | UDRE);
  expect(heard).toEqual([[FRAME, 1], [2 * FRAME, 2]]);
  write({ UCSR0A: TXC });
  expect(flags()).toBe(UDRE);
});

Deno.test("a frame's length follows double speed, data bits, parity and stop bits", () => {
  const { write, run, heard } = line(
    { baud: 19_200, dataBits: 7, parity: "even", stopBits: 2 },
    { UCSR0A: 0x02, UCSR0C: 0x2c },
  );
  write({ UDR0: 0xff });
  run(FRAME);
  expect(heard).toEqual([[11 * BIT / 2, 0x7f]]);
});

Deno.test("the receiver holds three bytes, and a fourth overruns the third", () => {
  expect(line().exchange(1, 2, 3)).toEqual([[0, 1], [0, 2], [0, 3]]);
  expect(line().exchange(1, 2, 3, 4)).toEqual([[0, 1], [0, 2], [DOR, 4]]);
});

Deno.test("a waiting byte outlives a control write, but not the receiver's disabling", () => {
  const { write, read, run, bridge } = line();
  bridge.send(Uint8Array.of(7, 8));
  run(2 * FRAME);
  write({ UCSR0A: 0, UCSR0B: 0x18, UCSR0C: 0x06 });
  expect(read("UDR0")).toBe(7);
  write({ UCSR0B: 0x08 });
  expect(read("UCSR0A") & RXC).toBe(0);
});

Deno.test("at half the rate, each bit is sampled twice", () => {
  // Start 0, then 1 0 1 1 1 1 1 1, becomes start 0, then 0 1 1 0 0 1 1 1, least significant first.
  expect(line({ baud: 4800 }).exchange(0b1111_1101)).toEqual([[0, 0b1110_0110]]);
  expect(line({ baud: 4800 }).exchange(0)).toEqual([[FE, 0]]);
});

Deno.test("a host at a far higher rate is mostly not heard at all", () => {
  expect(line({ baud: 115_200 }).exchange(0x55, 0x55)).toEqual([]);
});

Deno.test("the host gets garbage from a chip at another rate", () => {
  const { write, run, heard } = line({ baud: 19_200 });
  write({ UDR0: 0b1111_1101 });
  run(2 * FRAME);
  expect(heard.map(([, byte]) => byte)).toEqual([0b1110_0110]);
});

Deno.test("a parity bit that is not expected is taken for data, or for the stop bit", () => {
  // "C" has three ones and "A" two, so even parity adds a one and a zero.
  expect(line({ dataBits: 7, parity: "even" }).exchange(0x43, 0x41)).toEqual([[0, 0xc3], [
    0,
    0x41,
  ]]);
  expect(line({ parity: "even" }).exchange(0x43, 0x41)).toEqual([[0, 0x43], [FE, 0x41]]);
  expect(line({ parity: "odd" }, { UCSR0C: 0x26 }).exchange(0x41)).toEqual([[UPE, 0x41]]);
});

Deno.test("a second stop bit, or the same rate rounded another way, does no harm", () => {
  expect(line({ stopBits: 2 }).exchange(1, 2)).toEqual([[0, 1], [0, 2]]);
  expect(line({ baud: 57_600 }, { UBRR0L: 16 }).exchange(1, 2)).toEqual([[0, 1], [0, 2]]);
});
