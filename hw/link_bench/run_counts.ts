import { DeviceError } from "../../base/errors.ts";
import type { Link } from "../links/link.ts";
import type { DamageProfile } from "./checker.ts";
import type { LinkResult } from "./result.ts";

/** What a run counted, before it is set beside the line's limit and diagnosed. */
export type RunCounts =
  & Pick<LinkResult, "ended" | "error" | "seconds" | "bytesSent" | "bytesReceived">
  & Pick<LinkResult, "bytesPerSecond" | "lost" | "corrupted" | "extra" | "intervals" | "latency">
  & Partial<Pick<LinkResult, "packet" | "window" | "confirmed" | "notes" | "late">>
  & Pick<LinkResult, "stream" | "lines" | "longestSilence" | "replies">
  & { profile?: DamageProfile; overrunAt?: number; lastHeard?: number }
  & {
    /** Bytes that were written, but were still waiting in this host at the end. */
    unsent?: number;
  };

export type RunEnd = Pick<RunCounts, "ended" | "error">;

/** A far end that has said nothing for this long, beyond what its pace explains, is gone. */
export const SILENT_SECONDS = 1.5;

/** The bulk packet of full-speed USB, of which that of high speed is a multiple. */
export const USB_PACKET = 64;

/** A board restarts for up to 3 s when its port opens. */
export const RESTART_SECONDS = 4;

/** Takes back what has been written but has not left the host. Returns how many bytes that is. */
export function takeBackUnsent(link: Link): number {
  return link.discardUnsent?.() ?? (link.inner ? takeBackUnsent(link.inner) : 0);
}

export function fellSilent(device: string): RunEnd {
  return {
    ended: "silent",
    error:
      `Lost ${device}: it stopped answering\nIt may have reset or hung, or lost its cable or power.`,
  };
}

/** Runs a mode's loop, so that a device's failure ends it without losing what was counted. */
export async function untilFailure(
  loop: () => Promise<RunEnd | undefined>,
  signal?: AbortSignal,
): Promise<RunEnd> {
  try {
    return await loop() ?? { ended: signal?.aborted ? "interrupted" : "complete" };
  } catch (error) {
    if (!(error instanceof DeviceError)) throw error;
    return { ended: "disconnected", error: error.message };
  }
}

/** For a write that is not awaited, since flow control can hold it for ever. The read fails too. */
export function leaveToRead(): void {}
