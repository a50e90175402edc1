// Capture files of a known signal: 1 kHz, high for a quarter of each period, starting low.
import { join } from "@std/path";
import { zipSync } from "fflate";
import { analyseCapture, expect } from "gridbench";
import { scratchFolder } from "../../../support/cli.ts";

const folder = scratchFolder();
let count = 0;

export const encode = (text) => new TextEncoder().encode(text);

/** The name tells nothing, so that only the content can tell the format. */
export function saved(content) {
  const path = join(folder, `capture ${count++}`);
  Deno.writeFileSync(path, typeof content === "string" ? encode(content) : content);
  return path;
}

export const analyse = (content, options) => analyseCapture(saved(content), options);

/** 110 samples at 20 kHz. It rises at samples 5, 25 … 105, which makes five periods. */
export const BITS = Array.from({ length: 110 }, (_, n) => n % 20 >= 5 && n % 20 < 10 ? 1 : 0);
export const RATE = 20_000;

export function expectSignal(channel) {
  expect(channel.periods).toBe(5);
  expect(channel.frequency).toBeCloseTo(1000, 6);
  expect(channel.duty).toBeCloseTo(0.25, 9);
}

export function session(metadata, members, { version = "2", level = 6 } = {}) {
  const files = { version: encode(version), metadata: encode(`[device 1]\n${metadata}`) };
  return zipSync({ ...members, ...files }, { level, mtime: "2020-01-01" });
}

export async function expectRefusal(content, message, options) {
  const error = await analyse(content, options).then(() => undefined, (error) => error);
  expect(error?.name).toBe("UsageError");
  expect(error.message).toMatch(message);
}

/** A Saleae binary export. Each field is its `DataView` type and its value. */
export function saleae(version, type, fields) {
  const all = [["Int32", version], ["Int32", type], ...fields];
  const view = new DataView(new ArrayBuffer(8 * all.length));
  let at = 0;
  for (const [kind, value] of all) {
    view[`set${kind}`](at, kind === "BigUint64" ? BigInt(value) : value, true);
    at += kind.endsWith("64") ? 8 : 4;
  }
  return Uint8Array.of(...encode("<SALEAE>"), ...new Uint8Array(view.buffer, 0, at));
}

const doubles = (...values) => values.map((value) => ["Float64", value]);
const FLIPS = BITS.flatMap((bit, n) => n > 0 && bit !== BITS[n - 1] ? n / RATE : []);

/** The signal from `begin` on, as a digital part of that version. */
export const digitalPart = (version, begin = 0) => [
  ["Int32", 0],
  ...doubles(...version ? [RATE] : [], begin, begin + BITS.length / RATE),
  ["BigUint64", FLIPS.length],
  ...doubles(...FLIPS.map((time) => begin + time)),
];

/** The signal as an analog part, recorded four times as fast and exported downsampled. */
export const analogPart = (version, begin = 0) => [
  ...version ? doubles(begin, 0, 4 * RATE) : [...doubles(begin), ["BigUint64", 4 * RATE]],
  ["BigUint64", 4],
  ["BigUint64", BITS.length],
  ...BITS.map((bit) => ["Float32", bit * 3.3]),
];

export const DSVIEW_HEADER = "[version]\nversion = 3\n[header]\ndevice mode = 0\n" +
  "total samples = 110\ntotal blocks = 2\nsamplerate = 20 kHz\nprobe5 = PWM\n";

/** The signal on probe 5, in two blocks. The bits past its last sample are not the signal's. */
export function dsview(header = DSVIEW_HEADER) {
  const bytes = new Uint8Array(16);
  for (let n = 0; n < 128; n++) bytes[n >> 3] |= (BITS[n] ?? n % 2) << n % 8;
  const members = { header: encode(header), "L-5/0": bytes.slice(0, 8), "L-5/1": bytes.slice(8) };
  return zipSync(members, { mtime: "2020-01-01" });
}
