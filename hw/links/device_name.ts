import { DeviceError, UsageError } from "../../base/errors.ts";

/** Whether the name is `uno` or `uno:FILE`. */
export function isEmulated(device: string): boolean {
  return device === "uno" || device.startsWith("uno:");
}

/** "COM12" for `com12`, `COM12:` and `\\.\COM12`, and nothing for a name that is no COM port's. */
export function comPortName(device: string): string | undefined {
  return /^(?:[\\/]{2}[.?][\\/])?(com\d+):?$/i.exec(device)?.[1].toUpperCase();
}

/** Windows has no paths for ports, so any other name is a slip, or was meant for a file. */
function notOnWindows(device: string): DeviceError {
  const hint = /\.(hex|elf)$/i.test(device)
    ? `To emulate that firmware, use uno:${device}.`
    : /\.\w+$|\\/.test(device)
    ? "If a file was meant, check its name. A serial port has a name such as COM3."
    : 'On Windows a serial port has a name such as COM3. "gridbench ports" lists them.';
  return new DeviceError(`Cannot open ${device}: no such device\n${hint}`);
}

/** Which kind of link a device's name asks for. It refuses one that `os` does not have. */
export function linkKind(
  device: string,
  os: typeof Deno.build.os = Deno.build.os,
): "uno" | "network" | "loop" | "port" {
  if (typeof device !== "string" || device === "") {
    throw new UsageError(
      "Cannot open a device without a name\nGive uno, loop, a serial port, tcp:// or rfc2217://.",
    );
  }
  if (isEmulated(device)) return "uno";
  if (/^[a-z][a-z\d]+:\/\//i.test(device)) return "network";
  if (device === "loop") return "loop";
  const isComPort = comPortName(device) !== undefined;
  if (os === "windows" && !isComPort) throw notOnWindows(device);
  if (os !== "windows" && isComPort) {
    throw new DeviceError(
      `Cannot open ${device}: only Windows has COM ports\n` +
        '"gridbench ports" lists the ports here. From WSL or a container, run gridbench on ' +
        "Windows itself, or share the port and use tcp://HOST:PORT.",
    );
  }
  return "port";
}
