// Opening a port resets most Arduinos. Any byte in the next 0.9 s puts a Mega 2560's bootloader in
// programming mode, and each later byte keeps it there for 9 s more. So the host listens first.
import { basename } from "node:path";
import type { Link } from "./link.ts";

/** Longer than the Mega's bootloader waits for a programmer. */
export const SILENCE_SECONDS = 1.25;
/** What comes this early may have waited in the USB bridge since before the reset. */
const STALE_SECONDS = 0.25;
const KEPT_BYTES = 4096;

/**
 * The USB ids of boards that no byte can hold: the Uno, whose Optiboot leaves at the first one, and
 * those that an opening does not reset (Leonardo, Micro; Raspberry Pi's, Adafruit's, Teensy).
 */
const NEVER_HELD = /^(2341|2a03):(0001|0043|0243|8036|8037)$|^(2e8a|239a):|^16c0:0483$/;

const waitedFor = new WeakSet<Link>();

/** Such as "2341:0043", for a USB CDC port on Linux. */
function usbIdOf(path: string, ttyFolder: string): string | undefined {
  try {
    const device = `${ttyFolder}/${basename(Deno.realPathSync(path))}/device/..`;
    const read = (name: string) => Deno.readTextFileSync(`${device}/${name}`).trim();
    return `${read("idVendor")}:${read("idProduct")}`;
  } catch {
    return undefined;
  }
}

/** Whether the device could be in a bootloader that our first bytes would keep it in. */
export function mayBeHeld(device: string, ttyFolder = "/sys/class/tty"): boolean {
  return device !== "loop" && !NEVER_HELD.test(usbIdOf(device, ttyFolder) ?? "");
}

/**
 * Waits until it is safe to speak, and returns the first bytes that came meanwhile. A bootloader is
 * silent, so the wait ends as soon as a sketch is heard. It is made once for each link.
 */
export async function listenFirst(link: Link, signal?: AbortSignal): Promise<Uint8Array> {
  const heard: number[] = [], { clock } = link, start = clock.now();
  // An emulated board has no bootloader.
  if (clock.kind === "emulated" || waitedFor.has(link) || !mayBeHeld(link.name)) {
    return new Uint8Array();
  }
  for (let waited = 0; waited < SILENCE_SECONDS;) {
    const bytes = await link.read(SILENCE_SECONDS - waited, signal);
    heard.push(...bytes.subarray(0, KEPT_BYTES - heard.length));
    waited = clock.now() - start;
    if (bytes.length === 0 || waited > STALE_SECONDS) break;
  }
  if (!signal?.aborted) waitedFor.add(link);
  return Uint8Array.from(heard);
}
