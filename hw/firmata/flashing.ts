import { isEmulated } from "../links/device_name.ts";

/** Quotes a word for the user's shell, where it needs that. */
function quoted(word: string): string {
  if (Deno.build.os === "windows") return /[^\w:.\\/-]/.test(word) ? `"${word}"` : word;
  return /[^\w:.@/-]/.test(word) ? `'${word.replaceAll("'", "'\\''")}'` : word;
}

/** The line of an error that tells how to get our firmware onto a device. */
export function flashingAdvice(device: string): string {
  const port = isEmulated(device) || device === "loop" ? "PORT" : quoted(device);
  const lead = isEmulated(device) ? 'Use the device "uno", or put' : "Put";
  return `${lead} gridbench's firmware on an Uno or a Nano with: gridbench flash ${port}`;
}
