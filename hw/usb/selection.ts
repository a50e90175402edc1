// Which device, interface and endpoints a benchmark uses.
import { DeviceError, UsageError } from "../../base/errors.ts";
import { type BulkInterface, type Endpoint, type FoundDevice, hex, IN } from "./device.ts";
import type { UsbSettings } from "./options.ts";

const VENDOR_SPECIFIC = 0xff;

export interface Route {
  readonly setting: BulkInterface;
  readonly in?: Endpoint;
  readonly out?: Endpoint;
}

/** "1d6b:0104", from that or "0x1D6B:0x104". */
export function toUsbId(text: string): string {
  const match = /^(?:0x)?([\da-f]{1,4}):(?:0x)?([\da-f]{1,4})$/i.exec(String(text).trim());
  if (match) return match.slice(1).map((id) => hex(parseInt(id, 16), 4)).join(":");
  throw new UsageError(
    `Cannot use ${JSON.stringify(text)} as a USB device\n` +
      "Give its vendor and product ids in hexadecimal, like 1d6b:0104; `gridbench ports` lists them.",
  );
}

export function chooseDevice(devices: FoundDevice[], id: string, serial?: string): FoundDevice {
  const idOf = ({ info }: FoundDevice) => `${info.vendorId}:${info.productId}`;
  const sameId = devices.filter((device) => idOf(device) === id);
  const matching = sameId.filter(({ info }) =>
    serial === undefined || serial === info.serialNumber || serial === info.path
  );
  if (matching.length === 1) return matching[0];
  if (sameId.length === 0) {
    const others = [...new Set(devices.map(idOf))].join(", ");
    throw new DeviceError(
      `Cannot find the USB device ${id}\n` +
        (others ? `Plugged in: ${others}.` : "No USB device is plugged in."),
    );
  }
  const serials = sameId.map(({ info }) => info.serialNumber);
  const distinct = !serials.includes(null) && new Set(serials).size === serials.length;
  const names = distinct ? serials : sameId.map(({ info }) => info.path);
  const advice = `Give --serial-number one of: ${names.join(", ")}.`;
  throw matching.length === 0
    ? new DeviceError(`Cannot find ${id} with the serial number ${serial}\n${advice}`)
    : new UsageError(`Cannot tell which ${id} to use: there are ${matching.length}\n${advice}`);
}

function describe({ number, alternate, endpoints }: BulkInterface): string {
  const list = endpoints.map(({ address }) =>
    `${address & IN ? "IN" : "OUT"} 0x${hex(address, 2)}`
  );
  return `interface ${number}${alternate ? ` (setting ${alternate})` : ""} with ${list.join(", ")}`;
}

/** The first interface that has what is asked for, a vendor-specific one before any other. */
export function chooseRoute(
  id: string,
  interfaces: readonly BulkInterface[],
  { mode, interface: number, inEndpoint, outEndpoint }: UsbSettings,
): Route {
  const usable = interfaces.filter(({ endpoints }) => endpoints.length > 0);
  if (usable.length === 0) {
    throw new DeviceError(
      `Cannot test ${id}: it has no bulk endpoints\nCheck that it runs the right firmware.`,
    );
  }
  const needsIn = mode === "in" || mode === "loop" || inEndpoint !== undefined;
  const needsOut = mode === "out" || mode === "loop" || outEndpoint !== undefined;
  const routes = usable.filter((setting) => (number ?? setting.number) === setting.number)
    .map((setting): Route => {
      const find = (direction: number, wanted?: number) =>
        setting.endpoints.find(({ address }) =>
          (address & IN) === direction && (wanted ?? address) === address
        );
      return { setting, in: find(IN, inEndpoint), out: find(0, outEndpoint) };
    })
    .filter((route) => (route.in || !needsIn) && (route.out || !needsOut));
  const route = routes.find(({ setting }) => setting.classCode === VENDOR_SPECIFIC) ?? routes[0];
  if (route) return route;
  throw new UsageError(
    `Cannot find such bulk endpoints on ${id}\nIt has ${usable.map(describe).join("; ")}.`,
  );
}
