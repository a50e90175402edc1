import { fromFileUrl } from "@std/path";
import { isEmulated } from "../links/device_name.ts";

/** Quotes a word for the user's shell, where it needs that. */
function quoted(word: string): string {
  if (Deno.build.os === "windows") return /[^\w:.\\/-]/.test(word) ? `"${word}"` : word;
  return /[^\w:.@/-]/.test(word) ? `'${word.replaceAll("'", "'\\''")}'` : word;
}

/** The line of an error that tells how to get our firmware onto a device. */
export function flashingAdvice(device: string): string {
  const hex = fromFileUrl(new URL("../firmware/gridbench.hex", import.meta.url));
  const local = !isEmulated(device) && !device.includes("://") && device !== "loop";
  const port = local ? quoted(device) : "PORT";
  const lead = isEmulated(device) ? 'Use the device "uno", or flash an Uno' : "Flash an Uno";
  return `${lead} with: avrdude -p m328p -c arduino -P ${port} -U ${quoted(`flash:w:${hex}:i`)}`;
}
