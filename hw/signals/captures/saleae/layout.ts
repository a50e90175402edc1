// The headers of Saleae Logic 2's binary export, versions 0 and 1, by Saleae's support pages.
import type { CaptureFile } from "../capture_file.ts";

/** A stretch that was recorded without a gap. Times are in seconds. */
export interface Part {
  readonly begin: number;
  readonly end: number;
  /** Where its values start in the file. */
  readonly offset: number;
  /** Of a digital part's transitions (doubles), or of an analog one's samples (floats). */
  readonly count: number;
  /** A digital part's first level. */
  readonly initial?: boolean;
  /** Version 0 gives none for a digital part. */
  readonly sampleRate?: number;
}

export interface Layout {
  readonly analog: boolean;
  readonly parts: readonly Part[];
}

const PART_LIMIT = 100_000;
/** No recording lasts for years. */
const TIME_LIMIT = 1e8;

/** Reads little-endian fields one after the other. */
class Fields {
  offset = "<SALEAE>".length;

  constructor(readonly file: CaptureFile) {}

  int32(): number {
    return this.#next(4).getInt32(0, true);
  }

  uint64(): number {
    return Number(this.#next(8).getBigUint64(0, true));
  }

  double(): number {
    return this.#next(8).getFloat64(0, true);
  }

  skip(length: number): void {
    if ((this.offset += length) <= this.file.size) return;
    throw this.file.refuse(`it is cut off at byte ${this.file.size}\nExport or copy it again.`);
  }

  #next(length: number): DataView {
    this.skip(length);
    return new DataView(this.file.bytes(this.offset - length, length).buffer);
  }
}

function digitalPart(fields: Fields, version: number): Part {
  const initial = fields.int32() !== 0;
  const sampleRate = version === 0 ? undefined : fields.double();
  const begin = fields.double(), end = fields.double(), count = fields.uint64();
  return { initial, sampleRate, begin, end, count, offset: fields.offset };
}

function analogPart(fields: Fields, version: number): Part {
  const begin = fields.double();
  // The time of the trigger.
  if (version > 0) fields.skip(8);
  const rate = version === 0 ? fields.uint64() : fields.double();
  const sampleRate = rate / fields.uint64(), count = fields.uint64();
  return { sampleRate, begin, end: begin + count / sampleRate, count, offset: fields.offset };
}

export function layoutOf(file: CaptureFile): Layout {
  if (String.fromCharCode(...file.bytes(0, 8)) !== "<SALEAE>") {
    throw file.refuse("it is no binary export of Saleae Logic 2");
  }
  const fields = new Fields(file);
  const version = fields.int32(), type = fields.int32();
  if (![0, 1].includes(version) || ![0, 1].includes(type)) {
    throw file.refuse(
      `it is Saleae data of version ${version} and type ${type}, which is not public\n` +
        "In Logic 2, choose File > Export Raw Data, and then Binary or CSV.",
    );
  }
  const analog = type === 1, total = version === 0 ? 1 : fields.uint64();
  if (total > PART_LIMIT) throw file.refuse(`its parts are over the limit of ${PART_LIMIT}`);
  const parts: Part[] = [];
  while (parts.length < total) {
    const at = fields.offset, part = (analog ? analogPart : digitalPart)(fields, version);
    const { begin, end, sampleRate = 1 } = part, before = parts.at(-1);
    // Parts that touch may overlap by the rounding of a sample.
    const earliest = before ? before.end - 0.5 / (before.sampleRate ?? 1) : -TIME_LIMIT;
    if (!(begin >= earliest && end >= begin && end < TIME_LIMIT && sampleRate > 0)) {
      throw file.refuse(`its header at byte ${at} has times or a rate that cannot be`);
    }
    if (sampleRate > 1e12) throw file.refuse(`its header at byte ${at} has a rate above 1 THz`);
    fields.skip(part.count * (analog ? 4 : 8));
    parts.push(part);
  }
  if (fields.offset < file.size) {
    throw file.refuse(`it goes on after byte ${fields.offset}, where its header says that it ends`);
  }
  if (!parts.some(({ begin, end }) => end > begin)) throw file.refuse("it holds no samples");
  return { analog, parts };
}
