import type { LinkResult } from "../../hw/link_bench/benchmark.ts";
import { figure, plain, table, withPrefix } from "./text.ts";

export function formatLinkResult(result: LinkResult): string {
  const share = result.lineShare === null
    ? ""
    : `, ${(result.lineShare * 100).toFixed(1)}% of the line's limit`;
  return table([
    ["link", `${plain(result.device)}, ${result.mode}, ${result.clock} clock`],
    ["rate", withPrefix(result.bytesPerSecond, "B/s") + share],
    [
      "bytes",
      `${figure(result.bytesSent)} sent, ${figure(result.bytesReceived)} received in ${
        withPrefix(result.seconds, "s")
      }`,
    ],
    ["damage", `${result.lost} lost, ${result.corrupted} corrupted, ${result.extra} extra`],
    ...result.notes.map((note) => ["note", plain(note)]),
  ]);
}
