// GTKWave's FST has no specification but its source, so GTKWave's own converter reads it.
import { fileProblem } from "../../../../base/errors.ts";
import type { CaptureFile } from "../capture_file.ts";

/** A damaged file can send the converter into a loop. A large one may keep it silent for long. */
const silenceLimitSeconds = (bytes: number) => 10 + bytes / 1e6;

/** Each block is a type and a length. The converter gives what it can of a cut file, in silence. */
function checkBlocks(file: CaptureFile): void {
  for (let at = 0; at < file.size;) {
    const head = file.bytes(at, 9);
    const length = head.length < 9 ? 0 : Number(new DataView(head.buffer).getBigUint64(1));
    if (length < 8 || at + 1 + length > file.size) {
      throw file.refuse(
        `its FST block at byte ${at} is cut off or damaged\nDid the simulation end properly?`,
      );
    }
    at += 1 + length;
  }
}

function startConverter(file: CaptureFile): Deno.ChildProcess {
  const args = ["-f", file.path];
  try {
    return new Deno.Command("fst2vcd", { args, stdin: "null", stdout: "piped", stderr: "null" })
      .spawn();
  } catch (error) {
    const why = error instanceof Deno.errors.NotFound ? "is not installed" : fileProblem(error);
    throw file.refuse(
      `it is FST, and GTKWave's fst2vcd ${why}\nInstall GTKWave (apt install gtkwave), or dump VCD.`,
    );
  }
}

/** The dump as VCD text, in pieces. */
export async function* asVcd(file: CaptureFile): AsyncGenerator<Uint8Array> {
  checkBlocks(file);
  const converter = startConverter(file);
  let ended = false, heardAt = performance.now();
  const status = converter.status.finally(() => ended = true);
  const stop = () => ended || converter.kill("SIGKILL");
  const watch = setInterval(() => {
    const silent = performance.now() - heardAt > silenceLimitSeconds(file.size) * 1000;
    if (silent || file.signal?.aborted) stop();
  }, 100);
  try {
    for await (const piece of converter.stdout) {
      yield piece;
      heardAt = performance.now();
    }
    const { success } = await status;
    file.signal?.throwIfAborted();
    if (!success) throw file.refuse("fst2vcd cannot convert it\nIs the file damaged?");
  } finally {
    clearInterval(watch);
    stop();
    await status;
  }
}
