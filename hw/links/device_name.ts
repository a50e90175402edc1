import { UsageError } from "../../base/errors.ts";
import { windowsError } from "./port_problems.ts";

/** Whether the name is `uno` or `uno:FILE`. */
export function isEmulated(device: string): boolean {
  return device === "uno" || device.startsWith("uno:");
}

/** Which kind of link a device's name asks for. It refuses one that `os` does not have. */
export function linkKind(device: string, os = Deno.build.os): "uno" | "network" | "loop" | "port" {
  if (typeof device !== "string" || device === "") {
    throw new UsageError(
      "Cannot open a device without a name\nGive uno, loop, a serial path, tcp:// or rfc2217://.",
    );
  }
  if (isEmulated(device)) return "uno";
  if (/^[a-z][a-z\d]+:\/\//i.test(device)) return "network";
  // WSL and containers are Linux, but a COM port is just as far away there.
  if (os === "windows" || /^(\\\\\.\\)?com\d+:?$/i.test(device)) throw windowsError(device);
  return device === "loop" ? "loop" : "port";
}
