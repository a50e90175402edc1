const encoder = new TextEncoder();

/** Writes all of the text to stdout at once. Returns false once nobody reads it any more. */
export function writeOutput(text: string): boolean {
  const bytes = encoder.encode(text);
  for (let written = 0; written < bytes.length;) {
    try {
      written += Deno.stdout.writeSync(bytes.subarray(written));
    } catch (error) {
      // A terminal that does not block is only full for now.
      if (!(error instanceof Deno.errors.WouldBlock)) return false;
    }
  }
  return true;
}
