// The link benchmarks' public names.
export {
  type Amounts,
  benchmarkLink,
  type LinkBenchOptions,
  type LinkResult,
  type LinkSweepOptions,
  sweepLink,
} from "./benchmark.ts";
export { type LinkProgress, onLinkProgress } from "./progress.ts";
export type { LineCounts } from "./recognition/numbered_lines.ts";
export type { StreamContent } from "./recognition/stream_checker.ts";
export type { Latency, LinkEnding, LinkInterval, LinkMode } from "./result.ts";
