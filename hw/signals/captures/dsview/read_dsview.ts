// DSView's sessions (.dsl): a zip archive with a "header", and for probe N the members L-N/0,
// L-N/1 and so on, which hold one bit a sample, the earliest in a byte's lowest.
import type { LevelSink } from "../../waveform/trace.ts";
import type { CaptureFile } from "../capture_file.ts";
import { choose } from "../choose.ts";
import { parseRate } from "../quantities.ts";
import { chooseRate, missingTimeBase, quoted, type Reader, sampledAt } from "../reader.ts";
import { checkInflatedSize, listMembers, type Member, readMember, textOf } from "../zip.ts";

const EXPORT = "In DSView, choose File > Export, and then CSV.";

async function headerOf(file: CaptureFile, member: Member): Promise<Map<string, string>> {
  const lines = (await textOf(file, member)).split("\n").filter((line) => line.includes("="));
  const keys = new Map(lines.map((line) => {
    const equals = line.indexOf("=");
    return [line.slice(0, equals).trim(), line.slice(equals + 1).trim()];
  }));
  if ((keys.get("device mode") ?? "0") !== "0") {
    throw file.refuse(`it is a DSView session of an oscilloscope, not of logic\n${EXPORT}`);
  }
  const version = keys.get("version") ?? "1";
  if (version === "2" || version === "3") return keys;
  throw file.refuse(
    `it is a DSView session of version ${quoted(version)}, and only 2 and 3 are known\n${EXPORT}`,
  );
}

/** Returns the number of samples, which is at most `total`. */
async function readProbe(file: CaptureFile, blocks: Member[], total: number, sink: LevelSink) {
  // What a byte holds while the level stays: 0 or 255.
  let steady = -1, first = 0;
  for (const block of blocks) {
    await readMember(file, block, (bytes) => {
      let same = steady;
      for (let at = 0; at < bytes.length; at++) {
        const byte = bytes[at];
        if (byte === same) continue;
        for (let bit = 0, sample = first + at * 8; bit < 8 && sample < total; bit++, sample++) {
          const filled = (byte >> bit & 1) * 255;
          if (filled !== same) sink.change(sample, (same = filled) !== 0);
        }
      }
      steady = same;
      first += bytes.length * 8;
    });
  }
  return Math.min(first, total);
}

export const readDsview: Reader = async (file, request) => {
  const members = listMembers(file);
  checkInflatedSize(file, members);
  const keys = await headerOf(file, members.get("header")!);
  const [total, blockCount] = ["total samples", "total blocks"].map((key) => {
    const count = Number(keys.get(key));
    if (Number.isSafeInteger(count) && count > 0) return count;
    throw file.refuse(`its header has ${quoted(keys.get(key) ?? "")} for ${key}`);
  });
  const probes = [...keys].flatMap(([key, name]) => {
    const number = /^probe(\d+)$/.exec(key)?.[1];
    return number ? { name: name || number, number, aliases: [`D${number}`, number] } : [];
  });
  const chosen = choose(file, probes, request.channels);
  const rate = chooseRate(request, parseRate(keys.get("samplerate") ?? ""));
  if (!rate) throw missingTimeBase(file, "it states no sample rate");
  let end = 0;
  for (const { name, number } of chosen) {
    const blocks: Member[] = [];
    while (blocks.length < blockCount) {
      const block = members.get(`L-${number}/${blocks.length}`);
      if (!block) throw file.refuse(`its member L-${number}/${blocks.length} is missing`);
      blocks.push(block);
    }
    end = Math.max(end, await readProbe(file, blocks, total, request.sinkFor(name, rate)));
  }
  if (end === 0) throw file.refuse("it holds no samples");
  // DSView stores whole words of 64 samples.
  if (end < total - 64) request.note(`The file announces ${total} samples, and holds ${end}.`);
  return sampledAt(request, rate, end);
};
