// Tells a capture's format by its content.
import type { CaptureFile } from "./capture_file.ts";
import type { CaptureFormat, Reader } from "./reader.ts";
import { opening } from "./text.ts";
import { packingOf } from "./unpack.ts";

const readVcd = async () => (await import("./vcd/read_vcd.ts")).readVcd;

/** Each format's name for people, and its reader, which loads on first use. */
export const FORMATS: Record<CaptureFormat, { title: string; load(): Promise<Reader> }> = {
  sigrok: {
    title: "sigrok session",
    load: async () => (await import("./sigrok/read_sigrok.ts")).readSigrok,
  },
  dsview: {
    title: "DSView session",
    load: async () => (await import("./dsview/read_dsview.ts")).readDsview,
  },
  saleae: {
    title: "Saleae binary export",
    load: async () => (await import("./saleae/read_saleae.ts")).readSaleae,
  },
  vcd: { title: "VCD", load: readVcd },
  fst: { title: "FST", load: readVcd },
  csv: { title: "CSV", load: async () => (await import("./csv/read_csv.ts")).readCsv },
};

/** What cannot be read, by its first bytes. */
const FOREIGN: [RegExp, string][] = [
  [/^\xd0\xcf.\xe0\xa1\xb1/s, "it is an Office document\nSave it as CSV."],
  [/^\xff\xfe\0\0/, "it is UTF-32 text\nSave it as UTF-8."],
  [
    /^(BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!)/,
    "it is packed, and not by gzip\nUnpack it.",
  ],
  [/^.{0,11}WAVEDESC|^..:WFM#/s, "it is an oscilloscope's own binary format\nSave it as CSV."],
  [/^GHDLwave/, "it is GHDL's own format\nDump with --vcd or --fst."],
];

/** Zip archives that cannot be read, by a member that they have. */
const FOREIGN_ARCHIVES = {
  "meta.json": "it is a Saleae Logic 2 session (.sal), whose format is not public\n" +
    "In Logic 2, choose File > Export Raw Data, and then Binary or CSV.",
  "session.raw": "it is a Power Profiler session (.ppk2)\nExport it as CSV.",
  "waveform.csv": "it is a Vivado ILA archive\nUnzip it, and give its waveform.csv.",
  "[Content_Types].xml": "it is an Office document\nSave it as CSV.",
};

async function archiveFormat(file: CaptureFile): Promise<CaptureFormat> {
  const members = (await import("./zip.ts")).listMembers(file);
  if (members.has("metadata")) return "sigrok";
  if (members.has("header")) return "dsview";
  const [, why] = Object.entries(FOREIGN_ARCHIVES).find(([name]) => members.has(name)) ?? [];
  throw file.refuse(why ?? "it is a zip archive, but no sigrok or DSView session\nUnzip it first.");
}

export async function formatOf(file: CaptureFile): Promise<CaptureFormat> {
  const start = String.fromCharCode(...file.bytes(0, 24));
  if (start.startsWith("PK\x03\x04") || start.startsWith("PK\x05\x06")) return archiveFormat(file);
  if (start.startsWith("<SALEAE>")) return "saleae";
  const packing = packingOf(file);
  if (packing === "fst") return "fst";
  const known = FOREIGN.find(([pattern]) => pattern.test(start));
  if (known) throw file.refuse(known[1]);
  const text = await opening(file);
  // deno-lint-ignore no-control-regex
  const binary = text.replace(/\0+$/, "").search(/[\x00-\x08\x0e-\x19\x1c-\x1f]/);
  if (binary < 0) return /^(META .*\s)*\s*\$[a-z]/.test(text) ? "vcd" : "csv";
  throw file.refuse(
    packing
      ? "it is packed with gzip, and holds no text\nUnpack it first."
      : `it is no known format, and no text at character ${binary + 1}\n` +
        "Export the capture as .sr, VCD or CSV.",
  );
}
