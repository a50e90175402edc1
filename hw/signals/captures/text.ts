// A text capture as a stream of whole lines, in whichever encoding it was saved.
import type { CaptureFile } from "./capture_file.ts";
import { contentOf } from "./unpack.ts";

const LINE_LIMIT = 4e6;

/** What sigrok-cli prints into a file that it writes to stdout: a new rate, or an analog sample. */
export const SIGROK_REMARK = /^(META |FRAME-|\w+: -?\d+\.\d+ \S?V\b)/;

function encodingOf(head: Uint8Array): string {
  const [first, second] = head;
  if (first === 0xff && second === 0xfe || first !== 0 && second === 0) return "utf-16le";
  if (first === 0xfe && second === 0xff || first === 0 && second > 0) return "utf-16be";
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(head, { stream: true });
    return "utf-8";
  } catch {
    // Only names and the µ of a unit depend on the code page.
    return "windows-1252";
  }
}

/** The start of the file as text, to tell its format by. */
export async function opening(file: CaptureFile): Promise<string> {
  for await (const head of contentOf(file)) {
    return new TextDecoder(encodingOf(head)).decode(head.subarray(0, 4096));
  }
  return "";
}

export interface Lines {
  readonly lines: readonly string[];
  /** The number of the first of them, from 1. */
  readonly number: number;
  /** Whether they are the file's last line, with no line break after it. */
  readonly unended: boolean;
}

export async function* linesOf(file: CaptureFile): AsyncGenerator<Lines> {
  let decoder: TextDecoder | undefined;
  let number = 1;
  let rest = "";
  let afterReturn = false;
  for await (const piece of contentOf(file)) {
    decoder ??= new TextDecoder(encodingOf(piece));
    let text = decoder.decode(piece, { stream: true });
    // A CRLF can be split between two pieces.
    if (afterReturn && text.startsWith("\n")) text = text.slice(1);
    afterReturn = text.endsWith("\r");
    const lines = text.includes("\r") ? text.split(/\r\n?|\n/) : text.split("\n");
    lines[0] = rest + lines[0];
    if (lines[0].length > LINE_LIMIT) {
      throw file.refuse(`line ${number} is over the limit of ${LINE_LIMIT / 1e6} MB`);
    }
    rest = lines.pop()!;
    yield { lines, number, unended: false };
    number += lines.length;
  }
  // DOS programs and some instruments end a file with Ctrl-Z or NULs.
  rest += decoder?.decode() ?? "";
  let length = rest.length;
  while (length > 0 && "\0\x1a".includes(rest[length - 1])) length--;
  if (length > 0) yield { lines: [rest.slice(0, length)], number, unended: true };
}
