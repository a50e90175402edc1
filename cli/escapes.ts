import { UsageError } from "../base/errors.ts";
import { excerpt } from "../base/text.ts";

const ESCAPES: Record<string, number> = { n: 0x0a, r: 0x0d, t: 0x09, e: 0x1b, 0: 0, "\\": 0x5c };

/** The bytes that a flag such as `--send` stands for: UTF-8, with \n, \r, \t, \e, \0, \\ and \xNN. */
export function unescapeBytes(text: string): Uint8Array {
  const bytes = text.split(/(\\(?:x[\da-fA-F]{2}|.?))/s).flatMap((part, at) => {
    if (at % 2 === 0) return [...new TextEncoder().encode(part)];
    if (part.length === 4) return [parseInt(part.slice(2), 16)];
    if (Object.hasOwn(ESCAPES, part.slice(1))) return [ESCAPES[part.slice(1)]];
    throw new UsageError(
      `Cannot send ${excerpt(text)}: ${part} is no escape\n` +
        "Use \\n, \\r, \\t, \\e, \\0 or \\xNN, and \\\\ for a backslash.",
    );
  });
  return Uint8Array.from(bytes);
}
