// A USB device in memory, for faults that the kernel's gadgets cannot be made to show.
import { measureUsb } from "../../../hw/usb/benchmark.ts";

export const INFO = {
  path: "/dev/bus/usb/001/002",
  vendorId: "cafe",
  productId: "4010",
  manufacturer: null,
  name: "model",
  serialNumber: null,
  speed: "full",
};
const BULK_PAIR = [{ address: 0x81, packetSize: 64 }, { address: 0x02, packetSize: 64 }];
export const BYTES_A_SECOND = 1e6;

/**
 * `serve(transfer, count)` returns the bytes moved, a failure's status, or undefined for "not yet".
 * Its clock moves a microsecond for each byte, and 10 ms for each wait in which nothing ends.
 */
export function modelDevice(serve, endpoints = BULK_PAIR) {
  let waiting = [], cancelled = [], now = 0, count = 0;
  const device = {
    clock: { kind: "emulated", now: () => now },
    interfaces: [{ number: 0, alternate: 0, classCode: 0xff, endpoints }],
    deepestQueue: Infinity,
    deepest: 0,
    cleared: [],
    closed: false,
    claim: () => Promise.resolve(),
    submit: (transfer) => device.deepest = Math.max(device.deepest, waiting.push(transfer)),
    completions() {
      if (cancelled.length > 0) return Promise.resolve(cancelled.splice(0));
      for (const { address } of endpoints) {
        const transfer = waiting.find((one) => one.address === address);
        const outcome = transfer && serve(transfer, count);
        if (outcome === undefined) continue;
        count++;
        waiting = waiting.filter((one) => one !== transfer);
        const [length, status] = typeof outcome === "number" ? [outcome, "done"] : [0, outcome];
        now += length / BYTES_A_SECOND;
        return Promise.resolve([{ transfer, length, status }]);
      }
      now += 0.01;
      return Promise.resolve([]);
    },
    cancelAll() {
      cancelled = [
        ...cancelled,
        ...waiting.map((transfer) => ({ transfer, length: 0, status: "cancelled" })),
      ];
      waiting = [];
    },
    clearHalt: (address) => Promise.resolve(device.cleared.push(address)),
    close: () => Promise.resolve(device.closed = waiting.length === 0),
    measure: (options) =>
      measureUsb("cafe:4010", options, () => Promise.resolve([{ info: INFO, open: () => device }])),
  };
  return device;
}
