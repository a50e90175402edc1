// The links' and link benchmarks' public names.
export { benchmarkLink, type LinkBenchOptions, type LinkResult } from "../link_bench/benchmark.ts";
export type { Clock, ClockKind } from "./clock.ts";
export type { Link } from "./link.ts";
export { type LinkOptions, openLink } from "./open_link.ts";
