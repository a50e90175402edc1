import { createHash } from "node:crypto";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { comPortName } from "../../hw/links/device_name.ts";

/** Waits until no other test, in any thread or process, holds the device. Closing lets go. */
export async function lockDevice(device: string): Promise<Deno.FsFile> {
  // To look a COM port up by its path would open it, and so reset the board.
  const identity = comPortName(device) ?? await Deno.realPath(device).catch(() => device);
  const digest = createHash("sha256").update(identity).digest("hex").slice(0, 16);
  const path = join(tmpdir(), `gridbench-${digest}.lock`);
  // Another user may have made it, and reading is enough to lock it.
  const file = await Deno.open(path, { write: true, createNew: true }).catch(() => Deno.open(path));
  await file.lock(true);
  return file;
}
