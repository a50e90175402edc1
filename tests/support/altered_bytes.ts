import * as fc from "fast-check";

/** Gives a parser cut and altered copies of a file. It must succeed, or throw an error of ours. */
export async function survivesDamage(
  file: Uint8Array,
  parse: (bytes: Uint8Array) => unknown,
): Promise<void> {
  const place = fc.nat(file.length - 1);
  const damage = fc.record({
    length: fc.oneof(place, fc.constant(file.length)),
    edits: fc.array(fc.tuple(place, fc.nat(255)), { maxLength: 3 }),
  });
  await fc.assert(
    fc.asyncProperty(damage, async ({ length, edits }) => {
      const bytes = Uint8Array.from(file);
      for (const [at, value] of edits) bytes[at] = value;
      try {
        await parse(bytes.subarray(0, length));
      } catch (error) {
        if ((error as Error).name !== "InputError") throw error;
      }
    }),
    { seed: 9, numRuns: 200 },
  );
}
