// The link benchmarks' public names.
export {
  benchmarkLink,
  type LinkBenchOptions,
  type LinkResult,
  type LinkSweepOptions,
  sweepLink,
} from "./benchmark.ts";
export { type LinkProgress, onLinkProgress } from "./progress.ts";
