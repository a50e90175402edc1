import { Buffer } from "node:buffer";
import { expect } from "gridbench";
import { decodeText } from "../../../core/text/decode_text.ts";

const TEXT = "╔──é╗\r\n║@%.║\r\n";

Deno.test("UTF-8 and UTF-16 give the same text, with or without a byte order mark", () => {
  for (const text of [TEXT, `\ufeff${TEXT}`]) {
    expect(decodeText(Buffer.from(text, "utf8"))).toBe(TEXT);
    expect(decodeText(Buffer.from(text, "utf16le"))).toBe(TEXT);
    expect(decodeText(Buffer.from(text, "utf16le").swap16())).toBe(TEXT);
  }
  expect(decodeText(Uint8Array.of(0xff, 0xfe, 0, 0, 0x54, 0x25, 0, 0))).toBe("╔");
});

Deno.test("bytes that are not UTF-8 are CP437, unless an encoding is named", () => {
  const bytes = Uint8Array.of(0xc9, 0xcd, 0xb7, 0x0d, 0x0a, 0x82);
  expect(decodeText(bytes)).toBe("╔═╖\r\né");
  expect(decodeText(bytes, "windows-1252")).toBe("ÉÍ·\r\n‚");
  expect(() => decodeText(bytes, "windos-1252")).toThrow('Did you mean "windows-1252"?');
});

Deno.test("text that breaks the encoding of its own mark is refused", () => {
  expect(() => decodeText(Uint8Array.of(0xef, 0xbb, 0xbf, 0xc9))).toThrow("not valid UTF-8");
  expect(() => decodeText(Uint8Array.of(0xff, 0xfe, 0x41))).toThrow("not valid UTF-16LE");
});

Deno.test("a long text is decoded whole, and its last byte counts toward its encoding", () => {
  const text = "═".repeat(40_000), bytes = Buffer.from(text);
  expect(decodeText(bytes) === text).toBe(true);
  expect(decodeText(bytes.subarray(0, -1))).toHaveLength(119_999);
  expect(decodeText(new Uint8Array(40_000).fill(0xcd)) === text).toBe(true);
});
