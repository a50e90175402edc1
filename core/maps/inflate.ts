/** So much compressed data inflates to about 4 MB at most, and so bounds what a step allocates. */
const STEP_BYTES = 4096;

/** Inflates gzip or zlib data a little at a time, so that the caller can stop at a limit. */
export function inflatedChunks(
  file: Uint8Array,
  format: "gzip" | "deflate",
): AsyncIterable<Uint8Array> {
  let at = 0;
  const steps = new ReadableStream<BufferSource>({
    pull: (source) =>
      at < file.length ? source.enqueue(file.slice(at, at += STEP_BYTES)) : source.close(),
  });
  return steps.pipeThrough(new DecompressionStream(format));
}
