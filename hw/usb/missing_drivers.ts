// Windows shows a serial adapter whose driver is missing as a USB device, but gives it no COM port.
import type { PortInfo } from "./device.ts";
import type { Ports } from "./ports.ts";

/** The chips on most boards and clones: their USB ids, their name, and the driver to install. */
const ADAPTERS: [RegExp, string, string][] = [
  [/^1a86:(7523|7522|5523)$/, "a CH340", "the CH341SER driver from WCH"],
  [/^10c4:(ea60|ea70|ea71)$/, "a CP210x", "the CP210x VCP driver from Silicon Labs"],
  [/^0403:(6001|6010|6011|6014|6015)$/, "an FTDI", "the VCP driver from FTDI"],
  [/^067b:2303$/, "a PL2303", "the PL2303 driver from Prolific"],
];

const idsOf = ({ vendorId, productId }: PortInfo) => `${vendorId}:${productId}`;

/** A line of advice for each known kind of adapter that is plugged in and has no port. */
export function missingDrivers({ serial, usb }: Ports): string[] {
  const portless = new Set(usb.map(idsOf)).difference(new Set(serial.map(idsOf)));
  return [...portless].flatMap((ids) =>
    ADAPTERS.filter(([pattern]) => pattern.test(ids)).map(([, chip, driver]) =>
      `${ids} is ${chip} serial adapter, but has no COM port. Install ${driver}.`
    )
  );
}
