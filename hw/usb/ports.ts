import type { FoundDevice, PortInfo, SerialPortInfo, UsbDeviceInfo } from "./device.ts";

/** What is plugged in, each list in the order of its paths. */
export interface Ports {
  /** Without consoles, and `ttyS` ports that have no UART. */
  readonly serial: SerialPortInfo[];
  /** Without root hubs. */
  readonly usb: UsbDeviceInfo[];
}

const linux = Deno.build.os === "linux";

function byPath(a: PortInfo, b: PortInfo): number {
  const key = ({ path }: PortInfo) => path.replace(/\d+/g, (digits) => digits.padStart(6, "0"));
  return key(a) < key(b) ? -1 : 1;
}

export async function findUsbDevices(): Promise<FoundDevice[]> {
  return linux
    ? (await import("./sysfs.ts")).sysfsUsbDevices()
    : (await import("./portable.ts")).portableUsbDevices();
}

/** The machine's serial ports and USB devices. No port is opened, so no board resets. */
export async function listPorts(): Promise<Ports> {
  const serial = linux
    ? (await import("./sysfs.ts")).sysfsSerialPorts()
    : await (await import("./portable.ts")).portableSerialPorts();
  const usb = (await findUsbDevices()).map(({ info }) => info);
  return { serial: serial.sort(byPath), usb: usb.sort(byPath) };
}
