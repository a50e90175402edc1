import type { BulkInterface, Endpoint } from "./device.ts";

// Descriptor types and their least lengths: USB 2.0, tables 9-5, 9-10, 9-12 and 9-13.
const CONFIGURATION = 2, INTERFACE = 4, ENDPOINT = 5;
const LEAST_LENGTH: Record<number, number> = { [CONFIGURATION]: 9, [INTERFACE]: 9, [ENDPOINT]: 7 };
const BULK = 2;

/** The interfaces of one configuration, from a device's raw descriptors. Damage ends the list. */
export function parseInterfaces(bytes: Uint8Array, configuration: number): BulkInterface[] {
  const interfaces: BulkInterface[] = [];
  let wanted = false, endpoints: Endpoint[] = [];
  for (let at = 0; at < bytes.length; at += bytes[at]) {
    const one = bytes.subarray(at, at + bytes[at]), [, type] = one;
    if (one.length < (LEAST_LENGTH[type] ?? 2)) break;
    if (type === CONFIGURATION) {
      wanted = one[5] === configuration;
      endpoints = [];
    } else if (wanted && type === INTERFACE) {
      interfaces.push({
        number: one[2],
        alternate: one[3],
        classCode: one[5],
        endpoints: endpoints = [],
      });
    } else if (type === ENDPOINT && (one[3] & 3) === BULK) {
      const packetSize = (one[5] << 8 | one[4]) & 0x7ff;
      if (packetSize > 0) endpoints.push({ address: one[2], packetSize });
    }
  }
  return interfaces;
}
