import { unknownName } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import { CP437 } from "./cp437.ts";

const BYTE_ORDER_MARKS = [
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
] as const;

/** How much of its start decides what a file is. */
export const SNIFFED_BYTES = 4096;

const PIECE_BYTES = 32_768;

const SUGGESTED_ENCODINGS = ["utf-8", "utf-16le", "utf-16be", "cp437", "windows-1252", "shift_jis"];

/**
 * A file's text, without its byte order mark. A mark decides the encoding; then `encoding`, if it
 * is given; then UTF-16 if it looks so, UTF-8 if it is valid, and otherwise CP437.
 */
export function decodeText(bytes: Uint8Array, encoding = encodingOf(bytes)): string {
  const chosen = encodingOf(bytes, encoding), text = decodeAs(bytes, chosen);
  // A tool that adds a mark to a file that has one leaves two.
  if (text !== undefined) return text.replace(/^\ufeff+/, "");
  throw new InputError(
    `Cannot read the text: it is not valid ${chosen.toUpperCase()}\nSave it again as UTF-8.`,
  );
}

/** The encoding that `decodeText` uses, so that a caller can own up to a guess of CP437. */
export function encodingOf(bytes: Uint8Array, given?: string): string {
  return markedEncoding(bytes) ?? given?.toLowerCase() ?? unmarkedUtf16(bytes) ??
    (isUtf8(bytes) ? "utf-8" : "cp437");
}

/** In pieces: given a whole file, a strict decoder takes three times its size in memory. */
function isUtf8(bytes: Uint8Array): boolean {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  try {
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
      const end = at + PIECE_BYTES;
      decoder.decode(bytes.subarray(at, end), { stream: end < bytes.length });
    }
    return true;
  } catch {
    return false;
  }
}

/** Whether the bytes start as no text does, which is quick to tell of a large file. */
export function looksBinary(bytes: Uint8Array): boolean {
  return bytes.subarray(0, SNIFFED_BYTES).includes(0) && !markedEncoding(bytes) &&
    !unmarkedUtf16(bytes);
}

function markedEncoding(bytes: Uint8Array): string | undefined {
  return BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, at) => bytes[at] === byte))?.[0];
}

function decodeAs(bytes: Uint8Array, encoding: string): string | undefined {
  if (encoding === "utf-8") return isUtf8(bytes) ? new TextDecoder().decode(bytes) : undefined;
  if (/^(cp|ibm)?-?437$/.test(encoding)) return decodeCp437(bytes);
  if (/^utf-32[lb]e$/.test(encoding)) return decodeUtf32(bytes, encoding.endsWith("le"));
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    if (error instanceof RangeError) throw unknownName("encoding", encoding, SUGGESTED_ENCODINGS);
    return undefined;
  }
}

/** Only UTF-16 text holds zero bytes, and in the right byte order it is mostly ASCII and boxes. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const start = bytes.subarray(0, SNIFFED_BYTES);
  if (bytes.length % 2 === 1 || !start.includes(0)) return undefined;
  const [little, big] = [0, 1].map((low) => {
    let likely = 0;
    for (let at = 0; at < start.length; at += 2) {
      const high = start[at + 1 - low];
      if (high === 0x25 || (high === 0 && start[at + low] >= 9)) likely++;
    }
    return likely;
  });
  if (Math.max(little, big) <= start.length / 4) return undefined;
  return little >= big ? "utf-16le" : "utf-16be";
}

/** Bytes below 128 stay ASCII, so that line ends and tabs keep their meaning. */
function decodeCp437(bytes: Uint8Array): string {
  const decoder = new TextDecoder("utf-16le"), pieces: string[] = [];
  for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
    const units = new Uint16Array(bytes.subarray(start, start + PIECE_BYTES));
    for (let at = 0; at < units.length; at++) {
      if (units[at] > 127) units[at] = CP437.charCodeAt(units[at]);
    }
    pieces.push(decoder.decode(units));
  }
  return pieces.join("");
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string | undefined {
  if (bytes.length % 4 !== 0) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const codes = new Uint32Array(bytes.length / 4).map((_, at) =>
    view.getUint32(at * 4, littleEndian)
  );
  return codes.some((code) => code > 0x10ffff) ? undefined : fromCodePoints(codes);
}

/** `String.fromCodePoint` for more code points than a call can take. */
export function fromCodePoints(codes: Uint32Array): string {
  let text = "";
  for (let at = 0; at < codes.length; at += 8192) {
    text += Reflect.apply(String.fromCodePoint, undefined, codes.subarray(at, at + 8192));
  }
  return text;
}
