// What a sigrok session's "metadata" member says, and which members hold the samples.
import type { CaptureFile } from "../capture_file.ts";
import { parseRate } from "../quantities.ts";
import { quoted } from "../reader.ts";
import { checkInflatedSize, listMembers, type Member, textOf } from "../zip.ts";

export interface Probe {
  readonly name: string;
  readonly analog: boolean;
  /** From 1; a logic probe's bit in a sample is one less. */
  readonly number: number;
}

export interface Session {
  readonly sampleRate: number | undefined;
  /** The bytes in one sample of all logic probes. */
  readonly unitSize: number;
  readonly probes: readonly Probe[];
  /** The members that hold a probe's samples, in order. */
  chunks(probe: Probe): Member[];
}

const UNIT_LIMIT_BYTES = 1024;
const ESCAPES: Record<string, string> = { s: " ", t: "\t", n: "\n", r: "\r" };

/** The keys of each device in a GLib key file. */
function devicesOf(metadata: string): Map<string, string>[] {
  const devices: Map<string, string>[] = [];
  let keys: Map<string, string> | undefined;
  for (const line of metadata.split("\n").map((line) => line.trim())) {
    const equals = line.indexOf("=");
    if (line.startsWith("[device")) devices.push(keys = new Map());
    else if (line.startsWith("[")) keys = undefined;
    else if (equals > 0) {
      const value = line.slice(equals + 1).trim().replace(/\\(.)/g, (_, c) => ESCAPES[c] ?? c);
      keys?.set(line.slice(0, equals).trim(), value);
    }
  }
  return devices;
}

/** One member called `base`, or `base-1`, `base-2`… */
function chunksOf(file: CaptureFile, members: Map<string, Member>, base: string): Member[] {
  if (members.has(base)) return [members.get(base)!];
  const count = [...members.keys()].filter((name) => name.startsWith(`${base}-`)).length;
  return Array.from({ length: Math.max(1, count) }, (_, index) => {
    const chunk = members.get(`${base}-${index + 1}`);
    if (!chunk) throw file.refuse(`its member ${base}-${index + 1} is missing`);
    return chunk;
  });
}

export async function openSession(file: CaptureFile, note: (text: string) => void) {
  const members = listMembers(file);
  const [metadata, versionMember] = [members.get("metadata"), members.get("version")];
  if (!metadata || !versionMember) {
    throw file.refuse('it is a zip archive with no "version" member, so no sigrok session');
  }
  const version = (await textOf(file, versionMember)).trim();
  if (version !== "1" && version !== "2") {
    throw file.refuse(`it is a session of version ${quoted(version)}, and only 1 and 2 are known`);
  }
  checkInflatedSize(file, members);
  const [keys, ...others] = devicesOf(await textOf(file, metadata));
  if (!keys) throw file.refuse("its metadata names no device");
  if (others.length > 0) note("Only the first of the session's devices is read.");
  return describe(file, keys, members);
}

function describe(
  file: CaptureFile,
  keys: Map<string, string>,
  members: Map<string, Member>,
): Session {
  const wrong = (key: string) =>
    file.refuse(
      `its metadata has ${keys.has(key) ? quoted(keys.get(key)!) : "no value"} for ${key}`,
    );
  const probes = [...keys].flatMap(([key, name]) => {
    const [, kind, number] = /^(probe|analog)([1-9]\d*)$/.exec(key) ?? [];
    return kind ? [{ name, analog: kind === "analog", number: +number }] : [];
  });
  const rate = keys.get("samplerate") ?? "0";
  const sampleRate = parseRate(rate);
  if (!sampleRate && !/^0( ?Hz)?$/.test(rate)) throw wrong("samplerate");
  const unitSize = Number(keys.get("unitsize"));
  const fits = Number.isInteger(unitSize) && unitSize >= 1 && unitSize <= UNIT_LIMIT_BYTES;
  if (!fits && probes.some(({ analog }) => !analog)) throw wrong("unitsize");
  const logic = keys.get("capturefile") ?? "logic-1";
  return {
    sampleRate,
    unitSize,
    // Some drivers name all their probes, but store only the bytes that hold enabled ones.
    probes: probes.filter(({ analog, number }) => analog || number <= unitSize * 8),
    chunks: ({ analog, number }) => chunksOf(file, members, analog ? `analog-1-${number}` : logic),
  };
}
