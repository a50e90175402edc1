import { expect } from "gridbench";
import { comPortName, linkKind } from "../../../hw/links/device_name.ts";

Deno.test("a COM port has one name, however it is written", () => {
  const spellings = ["COM12", "com12", "COM12:", "\\\\.\\COM12", "//./com12", "\\\\?\\COM12"];
  expect(spellings.map(comPortName)).toEqual(spellings.map(() => "COM12"));
  expect(["COM", "com3.csv", "telecom3", "/dev/com3"].filter(comPortName)).toEqual([]);
});

Deno.test("Windows has every kind of link", () => {
  const devices = ["uno", "uno:C:\\blink.hex", "tcp://pi:2000", "loop", "\\\\.\\COM12"];
  expect(devices.map((device) => linkKind(device, "windows")))
    .toEqual(["uno", "uno", "network", "loop", "port"]);
});

Deno.test("on Windows, a name that is no port gets the advice that fits it", () => {
  expect(() => linkKind("/dev/ttyACM0", "windows")).toThrow(/such as COM3\. "gridbench ports"/);
  expect(() => linkKind("captrue.sr", "windows")).toThrow("If a file was meant, check its name");
  expect(() => linkKind("blink.hex", "windows")).toThrow("use uno:blink.hex");
});

Deno.test("under WSL, a COM port points to Windows itself and to tcp://", () => {
  expect(() => linkKind("COM3", "linux")).toThrow(/only Windows has COM ports\n.*WSL.*tcp:\/\//);
});
