// The links' and link benchmarks' public names.
export { PartialRunError } from "../errors.ts";
export {
  benchmarkLink,
  type LinkBenchOptions,
  type LinkResult,
  type LinkSweepOptions,
  sweepLink,
} from "../link_bench/benchmark.ts";
export { type LinkProgress, onLinkProgress } from "../link_bench/progress.ts";
export type { Clock, ClockKind } from "./clock.ts";
export { type Faults, type FaultyLink, withFaults } from "./faulty_link.ts";
export type { LineSettings } from "./line.ts";
export { LineReader } from "./line_reader.ts";
export type { Link } from "./link.ts";
export { type LinkOptions, openLink } from "./open_link.ts";
