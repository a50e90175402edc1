import { checkFunction, checkIs } from "../../base/checks.ts";
import type { Link } from "../links/link.ts";
import type { Latency } from "./result.ts";

/** How a running benchmark is doing. */
export interface LinkProgress {
  /** Since it began, on the link's clock. */
  readonly seconds: number;
  /** Since the report before this one. */
  readonly bytesPerSecond: number;
  /** In latency mode: the mean round trip since the report before this one, in seconds. */
  readonly latency?: number;
  /** In latency mode: how all the round trips so far are spread, in up to ten bins. */
  readonly histogram?: Latency["histogram"];
  /** How much of the run is done, from 0 to 1. */
  readonly fraction?: number;
}

/** A link, or anything else that a benchmark runs on. */
export type Measured = Pick<Link, "clock" | "inner">;

const listeners = new WeakMap<Measured, Set<(progress: LinkProgress) => void>>();

/** Hears from any benchmark on a link, about ten times a second. Returns what unsubscribes. */
export function onLinkProgress(
  link: Pick<Link, "clock" | "inner">,
  listener: (progress: LinkProgress) => void,
): () => void {
  checkIs("a link", link, "clock", "await bench.link(device)");
  checkFunction("a listener", listener);
  const ofLink = listeners.get(link) ?? new Set();
  listeners.set(link, ofLink.add(listener));
  return () => ofLink.delete(listener);
}

export function reportProgress(link: Measured, progress: LinkProgress): void {
  for (const listener of listeners.get(link) ?? []) listener(progress);
  if (link.inner) reportProgress(link.inner, progress);
}
