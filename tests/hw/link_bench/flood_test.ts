// A flood is checked in the pauses of the read that gathers it.
import { benchmarkLink, expect } from "gridbench";
import { sleep } from "../../../hw/links/clock.ts";
import { SimulatedLink } from "./simulated_link.ts";
import { counter } from "./streams.ts";

/** Hands out `flood` in reads of ten pieces, and is idle `pauses` times after each piece. */
function flooding(flood: Uint8Array, { pauses = 1, secondsAPiece = 1e-5 } = {}) {
  const link = new SimulatedLink(), PIECE = 5001;
  let sent = 0;
  link.read = async (_timeout, _signal, scratch, whileIdle) => {
    const from = sent;
    for (let piece = 0; piece < 10 && sent < flood.length; piece++) {
      await sleep(link.clock, secondsAPiece);
      const bytes = flood.subarray(sent, sent + PIECE);
      scratch.set(bytes, sent - from);
      sent += bytes.length;
      for (let pause = 0; pause < pauses; pause++) whileIdle?.(sent - from);
    }
    return scratch.subarray(0, sent - from);
  };
  return link;
}

/** A 32-bit counter of 300,000 bytes, which lacks ten values at byte 120,000 and 250 at 201,000. */
const WITH_GAPS = Uint8Array.from([
  ...counter(4, true, 0, 120_000),
  ...counter(4, true, 30_010, 81_000),
  ...counter(4, true, 50_510, 99_000),
]);

Deno.test("each byte of a flood is checked and kept once, however often the read is idle", async () => {
  for (const pauses of [0, 1, 3]) {
    const kept = [], onBytes = (bytes) => kept.push(...bytes);
    const link = flooding(WITH_GAPS, { pauses });
    const result = await benchmarkLink(link, { mode: "listen", bytes: 300_000, onBytes });
    expect(result).toMatchObject({ bytesReceived: 300_000, lost: 1040, corrupted: 0, extra: 0 });
    expect(result.stream).toMatchObject({ restarts: 0, unchecked: 0 });
    expect(kept.join()).toBe(WITH_GAPS.join());
  }
});

Deno.test("a gap that was gathered, but lies past the byte limit, is not counted", async () => {
  const link = flooding(WITH_GAPS, { pauses: 3 });
  const result = await benchmarkLink(link, { mode: "listen", bytes: 200_500 });
  expect(result).toMatchObject({ bytesReceived: 200_500, lost: 40 });
});

Deno.test("a read that lasts long because it is checked meanwhile is no silence", async () => {
  const link = flooding(WITH_GAPS, { secondsAPiece: 0.01 });
  const result = await benchmarkLink(link, { mode: "listen", bytes: 300_000 });
  expect(result.longestSilence).toBeLessThanOrEqual(0.01);
});
