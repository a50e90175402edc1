/** Up to 64 kB as Intel HEX, from `start` on. */
export function hexOf(bytes: Uint8Array, start = 0): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 16) {
    const data = bytes.subarray(at, at + 16), address = start + at;
    const record = [data.length, address >> 8, address & 0xff, 0, ...data];
    text += `:${Uint8Array.of(...record, -record.reduce((sum, byte) => sum + byte)).toHex()}\n`;
  }
  return `${text}:00000001FF\n`;
}
