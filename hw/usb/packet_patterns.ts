// The patterns that test firmware makes and expects. Each starts again with every packet.
import { Buffer } from "node:buffer";

/** Byte i of a packet is i modulo this. The first two are those of Linux's source/sink gadget. */
const MODULI = { zeros: 1, mod63: 63, mod256: 256 };
/** A pattern is recognised in spite of this share of wrong bytes, which then count as corrupted. */
const MOST_WRONG = 0.1;

/** Byte i of each packet is 0, i modulo 63, or i modulo 256. */
export type PacketPattern = "zeros" | "mod63" | "mod256";

export function packetPattern(
  name: PacketPattern,
  packetSize: number,
  length: number,
): Uint8Array<ArrayBuffer> {
  const packet = Uint8Array.from({ length: packetSize }, (_, i) => i % MODULI[name]);
  const bytes = new Uint8Array(new ArrayBuffer(length));
  for (let at = 0; at < length; at += packetSize) bytes.set(packet.subarray(0, length - at), at);
  return bytes;
}

export function countWrong(bytes: Uint8Array, expected: Uint8Array): number {
  if (Buffer.compare(bytes, expected.subarray(0, bytes.length)) === 0) return 0;
  let wrong = 0;
  for (let i = 0; i < bytes.length; i++) if (bytes[i] !== expected[i]) wrong++;
  return wrong;
}

/** The pattern that a transfer is nearest to, if it is near any. */
export function recognisePattern(bytes: Uint8Array, packetSize: number): PacketPattern | undefined {
  const [best] = (Object.keys(MODULI) as PacketPattern[])
    .map((name) => ({
      name,
      wrong: countWrong(bytes, packetPattern(name, packetSize, bytes.length)),
    }))
    .sort((a, b) => a.wrong - b.wrong);
  return best.wrong <= MOST_WRONG * bytes.length ? best.name : undefined;
}
