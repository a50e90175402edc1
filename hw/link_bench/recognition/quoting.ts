// Bytes from a device, as a message shows them.
import { excerpt } from "../../../base/text.ts";

const QUOTED_BYTES = 12, QUOTED_CHARACTERS = 60;
/** Colour codes belong to text, though they begin with a control character. */
// deno-lint-ignore no-control-regex
const COLOUR = /\x1b\[[\d;]*[A-Za-z]/g;
const UNREADABLE = /[^\P{C}\t\n\r]|\ufffd/gu;

function decode(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes).replace(COLOUR, "");
}

/** Whether bytes are UTF-8 text, but for the odd one that a reset or a cut leaves. */
export function isText(bytes: Uint8Array): boolean {
  const text = decode(bytes), unreadable = text.match(UNREADABLE)?.length ?? 0;
  return text.length >= 2 && unreadable <= text.length / 16 && /[\p{L}\d]/u.test(text);
}

/** The last whole line of text, in quotes; or else the first bytes in hexadecimal. */
export function quoteBytes(bytes: Uint8Array): string {
  if (isText(bytes)) {
    const lines = decode(bytes).replace(UNREADABLE, "").split(/[\r\n]+/);
    const filled = (line: string) => line.trim() !== "";
    return excerpt(lines.slice(0, -1).findLast(filled) ?? lines.at(-1)!, QUOTED_CHARACTERS);
  }
  const shown = [...bytes.subarray(0, QUOTED_BYTES)]
    .map((byte) => byte.toString(16).toUpperCase().padStart(2, "0"));
  return shown.join(" ") + (bytes.length > QUOTED_BYTES ? " …" : "");
}
