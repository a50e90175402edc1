// Streams the members of a zip archive in any order (PKWARE's APPNOTE.TXT, section 4.3).
import { crc32, inflateRawSync } from "node:zlib";
import { CAPTURE_LIMIT_BYTES, type CaptureFile, limitText } from "./capture_file.ts";
import { inflate, isZlibError } from "./inflate.ts";

export interface Member {
  readonly name: string;
  readonly method: number;
  readonly crc: number;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

const END = 0x06054b50;
const END_64 = 0x06064b50;
const END_64_LOCATOR = 0x07064b50;
const ENTRY = 0x02014b50;
const MEMBER = 0x04034b50;
const IN_ZIP_64 = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];
const DIRECTORY_LIMIT_BYTES = 32e6;
const TEXT_LIMIT_BYTES = 1e6;
const PIECE_BYTES = 2 ** 18;

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

const wide = (view: DataView, at: number) => Number(view.getBigUint64(at, true));

function findDirectory(file: CaptureFile): { offset: number; size: number } {
  const tail = viewOf(file.bytes(Math.max(0, file.size - 66_000), 66_000));
  let at = tail.byteLength - 22;
  while (at >= 0 && tail.getUint32(at, true) !== END) at--;
  if (at < 0) {
    throw file.refuse(
      `it is cut off at byte ${file.size}, before its list of members\nSave or copy it again.`,
    );
  }
  if (at >= 20 && tail.getUint32(at - 20, true) === END_64_LOCATOR) {
    const end = viewOf(file.bytes(wide(tail, at - 12), 56));
    if (end.byteLength === 56 && end.getUint32(0, true) === END_64) {
      return { size: wide(end, 40), offset: wide(end, 48) };
    }
  }
  return { size: tail.getUint32(at + 12, true), offset: tail.getUint32(at + 16, true) };
}

/** Replaces the sizes and the offset that do not fit in 32 bits, from an entry's extra fields. */
function widen(values: number[], extra: DataView): number[] {
  for (let at = 0; at + 4 <= extra.byteLength; at += 4 + extra.getUint16(at + 2, true)) {
    if (extra.getUint16(at, true) !== 1) continue;
    let next = at - 4;
    return values.map((value) =>
      value === IN_ZIP_64 && (next += 8) + 8 <= extra.byteLength ? wide(extra, next) : value
    );
  }
  return values;
}

export function listMembers(file: CaptureFile): Map<string, Member> {
  const { offset: start, size: length } = findDirectory(file);
  const damaged = (at: number) => file.refuse(`its list of members is damaged at byte ${at}`);
  if (start + length > file.size) throw damaged(Math.min(start, file.size));
  if (length > DIRECTORY_LIMIT_BYTES) {
    throw file.refuse(`its list of members is over the limit of ${DIRECTORY_LIMIT_BYTES / 1e6} MB`);
  }
  const bytes = file.bytes(start, length);
  const view = viewOf(bytes);
  const decoder = new TextDecoder();
  const members = new Map<string, Member>();
  for (let at = 0; at < length;) {
    if (at + 46 > length || view.getUint32(at, true) !== ENTRY) throw damaged(start + at);
    const short = (field: number) => view.getUint16(at + field, true);
    const long = (field: number) => view.getUint32(at + field, true);
    const extraAt = at + 46 + short(28);
    const name = decoder.decode(bytes.subarray(at + 46, extraAt));
    if (short(8) & 1) throw file.refuse(`its member ${name} is encrypted`);
    const extra = viewOf(bytes.subarray(extraAt, extraAt + short(30)));
    const [size, packedSize, offset] = widen([long(24), long(20), long(42)], extra);
    members.set(name, { name, method: short(10), crc: long(16), size, packedSize, offset });
    at = extraAt + short(30) + short(32);
  }
  return members;
}

export function checkInflatedSize(file: CaptureFile, members: Map<string, Member>): void {
  if (members.values().reduce((sum, { size }) => sum + size, 0) <= CAPTURE_LIMIT_BYTES) return;
  throw file.refuse(`it inflates to more than the limit of ${limitText()}`);
}

/** Hands over a member's bytes piece by piece, and checks them against its size and checksum. */
export async function readMember(
  file: CaptureFile,
  member: Member,
  take: (bytes: Uint8Array) => void,
): Promise<void> {
  const { name, method, offset, packedSize } = member;
  const damaged = () => file.refuse(`its member ${name}, at byte ${offset}, is damaged`);
  if (method !== STORED && method !== DEFLATED) {
    throw file.refuse(`its member ${name} is packed by method ${method}, not by deflate`);
  }
  const header = viewOf(file.bytes(offset, 30));
  if (header.byteLength < 30 || header.getUint32(0, true) !== MEMBER) throw damaged();
  const start = offset + 30 + header.getUint16(26, true) + header.getUint16(28, true);
  if (start + packedSize > file.size) throw damaged();
  const packed = file.pieces(start, start + packedSize, PIECE_BYTES);
  // A session can have thousands of small members, and a stream costs more to set up than one takes.
  const small = method === DEFLATED && Math.max(member.size, packedSize) <= PIECE_BYTES;
  const whole = { chunkSize: member.size + 64, maxOutputLength: member.size + 1 };
  let size = 0;
  let crc = 0;
  try {
    const pieces = method === STORED || small ? packed : inflate(packed, "raw", PIECE_BYTES);
    for await (const piece of pieces) {
      const bytes = small ? inflateRawSync(piece, whole) : piece;
      if ((size += bytes.length) > member.size) throw damaged();
      crc = crc32(bytes, crc);
      take(bytes);
    }
  } catch (error) {
    throw isZlibError(error) ? damaged() : error;
  }
  if (size !== member.size || crc !== member.crc) throw damaged();
}

/** A member that holds settings. */
export async function textOf(file: CaptureFile, member: Member): Promise<string> {
  if (member.size > TEXT_LIMIT_BYTES) {
    throw file.refuse(`its member ${member.name} is over the limit of 1 MB`);
  }
  const decoder = new TextDecoder();
  let text = "";
  await readMember(file, member, (bytes) => text += decoder.decode(bytes, { stream: true }));
  return text;
}
