// Linux's devices, read from sysfs. That opens none of them, and needs neither udev nor permission.
import { basename, dirname, join } from "@std/path";
import { parseInterfaces } from "./descriptors.ts";
import type { FoundDevice, PortInfo, SerialPortInfo, UsbSpeed } from "./device.ts";

const SPEEDS: Record<string, UsbSpeed> = { "1.5": "low", "12": "full", "480": "high" };

/** A device can go at any moment, and most attributes are optional. */
function orNull<T>(read: () => T): T | null {
  try {
    return read();
  } catch {
    return null;
  }
}

function attribute(folder: string | null, name: string): string | null {
  return folder && orNull(() => Deno.readTextFileSync(join(folder, name)).trim()) || null;
}

function entries(folder: string): string[] {
  return orNull(() => [...Deno.readDirSync(folder)].map(({ name }) => join(folder, name))) ?? [];
}

function identity(usbFolder: string | null): Omit<PortInfo, "path"> {
  return {
    vendorId: attribute(usbFolder, "idVendor"),
    productId: attribute(usbFolder, "idProduct"),
    manufacturer: attribute(usbFolder, "manufacturer"),
    name: attribute(usbFolder, "product"),
    serialNumber: attribute(usbFolder, "serial"),
  };
}

/** The USB device that a port belongs to: one level up for CDC ACM, two for a converter. */
function usbAncestor(device: string | null): string | null {
  const candidates = device ? [dirname(device), dirname(dirname(device))] : [];
  return candidates.find((folder) => attribute(folder, "idVendor")) ?? null;
}

export function sysfsSerialPorts(root = "/"): SerialPortInfo[] {
  const stableLinks = entries(join(root, "dev/serial/by-id"));
  return entries(join(root, "sys/class/tty")).flatMap((tty) => {
    const name = basename(tty), device = orNull(() => Deno.realPathSync(join(tty, "device")));
    // The 8250 driver always registers ports; type 0 says that no UART is behind one.
    if (!(device || name.startsWith("rfcomm")) || attribute(tty, "type") === "0") return [];
    const link = stableLinks.find((one) => orNull(() => basename(Deno.readLinkSync(one))) === name);
    const stablePath = link ? `/dev/serial/by-id/${basename(link)}` : null;
    return { path: `/dev/${name}`, ...identity(usbAncestor(device)), stablePath };
  });
}

/** Root hubs, named usb1 and so on, are the host's own controllers and are left out. */
export function sysfsUsbDevices(root = "/"): FoundDevice[] {
  const folders = entries(join(root, "sys/bus/usb/devices"))
    .filter((folder) => /^\d+-[\d.]+$/.test(basename(folder)) && attribute(folder, "idVendor"));
  return folders.map((folder) => {
    const place = ["busnum", "devnum"].map((name) => attribute(folder, name)?.padStart(3, "0"));
    const megabits = attribute(folder, "speed") ?? "";
    const info = {
      path: `/dev/bus/usb/${place.join("/")}`,
      ...identity(folder),
      speed: SPEEDS[megabits] ?? (+megabits >= 5000 ? "super" : null),
    };
    async function open() {
      const { UsbfsDevice } = await import("./usbfs.ts");
      const bytes = orNull(() => Deno.readFileSync(join(folder, "descriptors")));
      const configuration = Number(attribute(folder, "bConfigurationValue"));
      return new UsbfsDevice(info, parseInterfaces(bytes ?? new Uint8Array(), configuration));
    }
    return { info, open };
  });
}
