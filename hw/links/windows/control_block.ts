// A port's settings as Windows takes them: the `DCB` structure of winbase.h.
import type { LineSettings } from "../line.ts";

const DCB_BYTES = 28;
const AT = { length: 0, baud: 4, flags: 8, dataBits: 18, parity: 19, stopBits: 20, xon: 21 };
const BINARY = 1 << 0, WAIT_FOR_CTS = 1 << 2, DTR_ON = 1 << 4;
const RTS_ON = 1 << 12, RTS_HANDSHAKE = 2 << 12;
const PARITY = { none: 0, odd: 1, even: 2 };
const ONE_STOP_BIT = 0, ONE_AND_A_HALF_STOP_BITS = 1, TWO_STOP_BITS = 2;
const XON = 0x11, XOFF = 0x13;

/** A structure for `GetCommState` to fill. */
export function emptyControlBlock(): Uint8Array<ArrayBuffer> {
  const block = new Uint8Array(DCB_BYTES);
  block[AT.length] = DCB_BYTES;
  return block;
}

/**
 * `current` with a line's settings. Every flag that is not the line's is cleared: a port keeps what
 * its last program set, and XON/XOFF or the dropping of zeros would damage the data.
 */
export function controlBlockFor(current: Uint8Array, line: LineSettings): Uint8Array<ArrayBuffer> {
  const block = current.slice(), view = new DataView(block.buffer);
  const rts = line.rtscts ? WAIT_FOR_CTS | RTS_HANDSHAKE : line.rts ? RTS_ON : 0;
  // A UART sends the second stop bit at half length after five data bits, and Windows insists on it.
  const twoStopBits = line.dataBits === 5 ? ONE_AND_A_HALF_STOP_BITS : TWO_STOP_BITS;
  view.setUint32(AT.baud, line.baud, true);
  view.setUint32(AT.flags, BINARY | (line.dtr ? DTR_ON : 0) | rts, true);
  block[AT.dataBits] = line.dataBits;
  block[AT.parity] = PARITY[line.parity];
  block[AT.stopBits] = line.stopBits === 1 ? ONE_STOP_BIT : twoStopBits;
  // They are unused, but `SetCommState` fails where the two are equal.
  block.set([XON, XOFF], AT.xon);
  return block;
}

/** The rate that a structure holds. */
export function baudOf(block: Uint8Array): number {
  return new DataView(block.buffer, block.byteOffset).getUint32(AT.baud, true);
}
