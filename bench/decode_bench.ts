// The `decode` command, as a whole process, beside sigrok-cli's UART decoder.
import { requireSigrok, savedSession, timed } from "./support/captures.ts";
import { type Benchmark, median } from "./support/figures.ts";
import { CLI } from "./support/processes.ts";

const BYTES = 1e6;
const BAUD = 115_200;
const SAMPLES_A_BIT = 5;
/** sigrok needs 100 s and 14 GB for the whole file, so it is stopped, and its pace is scaled. */
const PEER_SECONDS = 10;
const CHUNK_BYTES = 4 * 2 ** 20;

/** Frames of 8N1 without a gap, between two rests. */
function session(bytes: Uint8Array): string {
  const frame = 10 * SAMPLES_A_BIT, samples = new Uint8Array((bytes.length + 2) * frame).fill(1);
  for (const [index, byte] of bytes.entries()) {
    for (let at = 0; at < 9 * SAMPLES_A_BIT; at++) {
      samples[(index + 1) * frame + at] = byte << 1 >> Math.floor(at / SAMPLES_A_BIT) & 1;
    }
  }
  const chunks = Array.from(
    { length: Math.ceil(samples.length / CHUNK_BYTES) },
    (_, n) => samples.subarray(n * CHUNK_BYTES, (n + 1) * CHUNK_BYTES),
  );
  return savedSession("uart.sr", BAUD * SAMPLES_A_BIT, chunks);
}

const benchmark: Benchmark = async function* () {
  requireSigrok();
  const sent = Uint8Array.from(
    { length: BYTES },
    (_, n) => Math.imul(n * n + n, 0x9e3779b1) >>> 24,
  );
  const path = session(sent);
  const check = (who: string, read: number[], least: number) => {
    if (read.length >= least && read.every((byte, at) => byte === sent[at])) return;
    throw new Error(`${who} read other bytes than were sent`);
  };
  const ours: number[] = [];
  while (ours.length < 3) {
    const run = await timed(Deno.execPath(), [
      ...CLI,
      "decode",
      path,
      "--protocol",
      "uart",
      "--json",
    ]);
    check("gridbench", JSON.parse(run.output).bytes, BYTES);
    ours.push(run.seconds);
  }
  // sigrok is told the rate, which we have to find, and prints only the bytes.
  const decoder = `uart:rx=1:baudrate=${BAUD}`;
  const args = ["-i", path, "-P", decoder, "-A", "uart=rx-data"];
  const peer = await timed("sigrok-cli", args, PEER_SECONDS);
  const read = peer.output.split("\n").slice(0, -1).map((line) => parseInt(line.slice(-2), 16));
  check("sigrok-cli", read, BYTES / 100);
  const theirs = peer.seconds * BYTES / read.length;
  yield {
    name: "decode on a million UART bytes, against sigrok-cli -P uart",
    value: theirs / median(ours),
    atLeast: 20,
    detail: `${median(ours).toFixed(2)} s against ${theirs.toFixed(0)} s of processor time; ` +
      `sigrok's is scaled from ${read.length} bytes in ${peer.seconds.toFixed(0)} s`,
  };
};
export default benchmark;
