import { indent, plain } from "../../base/text.ts";
import type { PortInfo } from "../../hw/usb/device.ts";
import { missingDrivers } from "../../hw/usb/missing_drivers.ts";
import type { Ports } from "../../hw/usb/ports.ts";
import { paint } from "../../terminal/style.ts";
import { table } from "../../terminal/table.ts";

function columns(port: PortInfo): string[] {
  const { path, vendorId, productId, manufacturer, name, serialNumber } = port;
  const described = name?.startsWith(manufacturer ?? "") ? [name] : [manufacturer, name];
  return [
    path,
    vendorId && `${vendorId}:${productId}`,
    described.filter(Boolean).join(" "),
    serialNumber,
  ].map((cell) => plain(cell || "–"));
}

function section(title: string, lastHeading: string, rows: string[][]): string {
  const head = ["path", "ids", "name", "serial number", lastHeading];
  const body = table([head.map((cell) => paint("dim", cell)), ...rows]);
  return `${paint("bold", title)}\n${indent(body)}`;
}

/** The tables of `ports`. On Windows they end with the adapters that lack a driver. */
export function formatPorts(
  { serial, usb }: Ports,
  os: typeof Deno.build.os = Deno.build.os,
): string {
  const serialRows = serial.map((port) => [...columns(port), plain(port.stablePath ?? "–")]);
  const usbRows = usb.map((device) => [...columns(device), device.speed ?? "–"]);
  return [
    serial.length > 0
      ? section("Serial ports", "stable path", serialRows)
      : 'No serial ports. The devices "uno" (emulated) and "loop" need none.',
    usb.length > 0 ? section("USB devices", "speed", usbRows) : "No USB devices.",
    ...os === "windows" ? missingDrivers({ serial, usb }).map((note) => paint("yellow", note)) : [],
  ].join(serial.length + usb.length > 0 ? "\n\n" : "\n");
}
