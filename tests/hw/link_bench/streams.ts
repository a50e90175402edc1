// What devices send by themselves.

export const text = (words: string) => new TextEncoder().encode(words);

/** `length` bytes of a counter that is `width` bytes wide. */
export function counter(width: number, little: boolean, from: number, length: number) {
  const words = new DataView(new ArrayBuffer(length + 4));
  for (let at = 0; at < length; at += width) {
    words[`setUint${8 * width}`](at, from + at / width, little);
  }
  return new Uint8Array(words.buffer, 0, length);
}
