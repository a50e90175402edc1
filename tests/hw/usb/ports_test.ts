import { dirname, join } from "@std/path";
import * as fc from "fast-check";
import { expect } from "gridbench";
import { formatPorts } from "../../../cli/print/ports_report.ts";
import { parseInterfaces } from "../../../hw/usb/descriptors.ts";
import { sysfsSerialPorts, sysfsUsbDevices } from "../../../hw/usb/sysfs.ts";
import { scratchFolder } from "../../support/cli.ts";
import { testWith, unix } from "../../support/tools.ts";

/** A machine with an FTDI converter behind a hub, one real UART and one phantom. */
function machine() {
  const hub = "sys/devices/usb1", ftdi = `${hub}/1-2.1`;
  const attributes = {
    idVendor: "0403",
    idProduct: "6001",
    manufacturer: "FTDI",
    product: "FT232R \x1b[2J",
    serial: "A50285BI",
    speed: "12",
    busnum: "1",
    devnum: "17",
  };
  const root = scratchFolder({
    ...Object.fromEntries(
      Object.entries(attributes).map(([name, text]) => [`${ftdi}/${name}`, `${text}\n`]),
    ),
    [`${hub}/idVendor`]: "1d6b\n",
    [`${ftdi}/1-2.1:1.0/ttyUSB0/uevent`]: "",
    "sys/devices/platform/uart/uevent": "",
    "sys/class/tty/ttyS0/type": "4\n",
    "sys/class/tty/ttyS1/type": "0\n",
    "sys/class/tty/tty1/dev": "4:1\n",
  });
  for (
    const [link, target] of [
      ["sys/class/tty/ttyUSB0/device", `${ftdi}/1-2.1:1.0/ttyUSB0`],
      ["sys/class/tty/ttyS0/device", "sys/devices/platform/uart"],
      ["sys/class/tty/ttyS1/device", "sys/devices/platform/uart"],
      ["sys/bus/usb/devices/usb1", hub],
      ["sys/bus/usb/devices/1-2.1", ftdi],
      ["sys/bus/usb/devices/1-2.1:1.0", `${ftdi}/1-2.1:1.0`],
      ["sys/bus/usb/devices/1-9", "sys/devices/just-unplugged"],
      ["dev/serial/by-id/usb-FTDI-port0", "dev/ttyUSB0"],
    ]
  ) {
    Deno.mkdirSync(dirname(join(root, link)), { recursive: true });
    Deno.symlinkSync(join(root, target), join(root, link));
  }
  return { serial: sysfsSerialPorts(root), usb: sysfsUsbDevices(root).map(({ info }) => info) };
}

testWith(
  unix,
  "real ports are listed with their USB identity, and consoles and phantoms are not",
  () => {
    const { serial, usb } = machine();
    const ftdi = { vendorId: "0403", productId: "6001", serialNumber: "A50285BI" };
    const [uart, converter, ...rest] = serial.toSorted((a, b) => a.path < b.path ? -1 : 1);
    expect(uart).toMatchObject({ path: "/dev/ttyS0", vendorId: null, stablePath: null });
    expect(converter).toMatchObject({ ...ftdi, stablePath: "/dev/serial/by-id/usb-FTDI-port0" });
    expect([rest.length, usb.length]).toEqual([0, 1]);
    expect(usb[0]).toMatchObject({ ...ftdi, path: "/dev/bus/usb/001/017", speed: "full" });
  },
);

testWith(unix, "a device's name cannot steer the terminal", () => {
  expect(formatPorts(machine())).toMatch(/ttyUSB0 +0403:6001 +FTDI FT232R \\u001b\[2J +A50285BI/);
});

testWith(unix, "a machine without ports, or without sysfs, says so", () => {
  const root = scratchFolder();
  expect(formatPorts({ serial: sysfsSerialPorts(root), usb: sysfsUsbDevices(root) }))
    .toMatch(/^No serial ports\..*\nNo USB devices\.$/);
});

Deno.test("on Windows, a serial adapter without a COM port is said to lack its driver", () => {
  const device = (vendorId, productId, path = "1/2") => ({ path, vendorId, productId });
  const usb = [device("1a86", "7523"), device("0403", "6001"), device("046d", "c077")];
  const ports = { serial: [device("0403", "6001", "COM3")], usb };
  expect(formatPorts(ports, "windows").match(/.*driver.*/g)).toEqual([
    "1a86:7523 is a CH340 serial adapter, but has no COM port. Install the CH341SER driver from WCH.",
  ]);
  expect(formatPorts(ports, "linux")).not.toContain("driver");
});

// Laid out by chapter 9 of USB 2.0: a device, and two configurations of one interface each.
const DESCRIPTORS = Uint8Array.fromHex(
  [
    "1201000200000040feca1040000101020302",
    "090219000101008032 0904000001080650 00 07058102400000",
    "09022c000102008032 0904030103ff0000 00 0524001001 0705830308000a 07058402000200 07050502000200",
  ].join("").replaceAll(" ", ""),
);

Deno.test("the active configuration's bulk endpoints are read from the descriptors", () => {
  const endpoints = [{ address: 0x84, packetSize: 512 }, { address: 0x05, packetSize: 512 }];
  expect(parseInterfaces(DESCRIPTORS, 2))
    .toEqual([{ number: 3, alternate: 1, classCode: 0xff, endpoints }]);
  expect(parseInterfaces(DESCRIPTORS, 1)[0].endpoints).toEqual([{ address: 0x81, packetSize: 64 }]);
});

Deno.test("damaged descriptors never hang, and never give an unusable endpoint", () => {
  const place = fc.nat(DESCRIPTORS.length);
  fc.assert(
    fc.property(fc.array(fc.tuple(place, fc.nat(255))), place, (changes, length) => {
      const bytes = DESCRIPTORS.slice(0, length);
      for (const [at, value] of changes) bytes[at] = value;
      const sizes = parseInterfaces(bytes, 2).flatMap(({ endpoints }) => endpoints)
        .map(({ packetSize }) => packetSize);
      expect(sizes.filter((size) => !(size > 0 && size < 2048))).toEqual([]);
    }),
    { seed: 9, numRuns: 1000 },
  );
});
