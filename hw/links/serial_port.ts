import { autoDetect } from "@serialport/bindings-cpp";
import { DeviceError } from "../errors.ts";
import { DescriptorLink } from "./descriptor_link.ts";
import type { LineSettings, Link } from "./link.ts";

/** `@serialport` opens and configures the port. Its streams fail under Deno, so data goes by FFI. */
export async function openSerialPort(path: string, line: LineSettings, name = path): Promise<Link> {
  const port = await autoDetect().open({ path, baudRate: line.baud }).catch((error: Error) => {
    const why = error.message.replace(/^Error:? /, "").replace(/,? cannot open.*/i, "");
    throw new DeviceError(`Cannot open ${path}: ${why.toLowerCase()}`);
  });
  return new DescriptorLink(name, port.fd!, line, {
    configure: ({ baud }) => port.update({ baudRate: baud }),
    close: () => port.close(),
  });
}
