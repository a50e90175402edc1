// Tells a capture's format by its content, and streams its levels to whoever wants them.
import { UsageError } from "../../../base/errors.ts";
import { toSampleRate } from "../../../base/units.ts";
import { CaptureFile, type Watching } from "./capture_file.ts";
import type { CaptureFormat, Extent, Reader, ReadRequest } from "./reader.ts";
import { opening } from "./text.ts";
import type { Thresholds } from "./threshold.ts";

export interface CaptureOptions extends Watching {
  /** One name or several; by default every one-bit channel, and every analog one but VCD's reals. */
  readonly channel?: string | readonly string[];
  /** In hertz, or like "24M": for a file that has no time base, or states a wrong rate. */
  readonly sampleRate?: number | string;
  /** For analog channels: one level, or the low and the high one. By default at 40% and 60%. */
  readonly threshold?: number | readonly [number, number];
}

const READERS: Record<CaptureFormat, () => Promise<Reader>> = {
  sigrok: async () => (await import("./sigrok/read_sigrok.ts")).readSigrok,
  vcd: async () => (await import("./vcd/read_vcd.ts")).readVcd,
  csv: async () => (await import("./csv/read_csv.ts")).readCsv,
};

const FOREIGN = [
  ["\x1f\x8b", "it is packed with gzip\nUnpack it first."],
  ["<SALEAE>", "it is Saleae's binary export\nExport CSV instead."],
  ["\xd0\xcf\x11\xe0", "it is an Office document\nSave it as CSV."],
  ["\xff\xfe\0\0", "it is UTF-32 text\nSave it as UTF-8."],
];

function formatOf(file: CaptureFile): CaptureFormat {
  const magic = String.fromCharCode(...file.bytes(0, 8));
  if (magic.startsWith("PK\x03\x04") || magic.startsWith("PK\x05\x06")) return "sigrok";
  const known = FOREIGN.find(([start]) => magic.startsWith(start));
  if (known) throw file.refuse(known[1]);
  const text = opening(file);
  // deno-lint-ignore no-control-regex
  const binary = text.replace(/\0+$/, "").search(/[\x00-\x08\x0e-\x19\x1c-\x1f]/);
  if (binary >= 0) {
    throw file.refuse(
      `it is no sigrok session, and no text at character ${binary + 1}\n` +
        "Export the capture as .sr, VCD or CSV.",
    );
  }
  return /^(META .*\s)*\s*\$[a-z]/.test(text) ? "vcd" : "csv";
}

function thresholdsOf(threshold: CaptureOptions["threshold"]): Thresholds | undefined {
  if (threshold === undefined) return undefined;
  const [low, high = low, ...more] = [threshold].flat();
  if (Number.isFinite(low) && Number.isFinite(high) && low <= high && more.length === 0) {
    return { low, high };
  }
  throw new UsageError(
    `Cannot use ${threshold} as a threshold\nGive one level, or a low one and a high one.`,
  );
}

export async function streamCapture(
  path: string | URL,
  options: CaptureOptions,
  sinkFor: ReadRequest["sinkFor"],
): Promise<Extent & { format: CaptureFormat; notes: string[] }> {
  const notes = new Set<string>();
  const { channel = [], sampleRate, threshold } = options;
  const request: ReadRequest = {
    channels: [channel].flat().map(String),
    sampleRate: sampleRate === undefined ? undefined : toSampleRate(sampleRate),
    thresholds: thresholdsOf(threshold),
    sinkFor,
    note: (text) => notes.add(text),
  };
  using file = CaptureFile.open(path, options);
  const format = formatOf(file);
  const extent = await (await READERS[format]())(file, request);
  return { ...extent, format, notes: [...notes] };
}
