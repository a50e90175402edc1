// Boards for tests, and ways to read their traces that owe nothing to the drivers.
import { join } from "@std/path";
import { Board } from "../../hw/board/board.ts";
import type { Link } from "../../hw/links/link.ts";
import { openLink } from "../../hw/open_link.ts";
import { toVcd } from "../../hw/signals/waveform/to_vcd.ts";
import type { Trace, TraceChannel } from "../../hw/signals/waveform/trace.ts";
import { scratchFolder } from "./cli.ts";
import { tool } from "./tools.ts";

export const sigrok = tool("sigrok-cli");

/** A connected board that closes with `await using`, and keeps its warnings. */
export async function openBoard(device = "uno", open = () => openLink(device)) {
  const board = new Board(device, open), warnings: string[] = [];
  board.onWarning((warning) => warnings.push(warning));
  await board.flush();
  return Object.assign(board, { warnings, [Symbol.asyncDispose]: () => board.close() });
}

/** The trace of what `act` sets off. */
export function traceOf(board: Board, pins: number[], duration: string, act: () => unknown) {
  const trace = board.trace(pins, duration);
  act();
  return trace;
}

export function levelAt({ initial, edges }: TraceChannel, time: number): boolean {
  return initial !== (edges.filter((edge) => edge <= time).length % 2 === 1);
}

export function rises({ initial, edges }: TraceChannel): number[] {
  return edges.filter((_, index) => index % 2 === +initial);
}

/** Each whole pulse away from the line's first level. */
export function pulses({ edges }: TraceChannel): { start: number; width: number }[] {
  return edges.flatMap((start, index) =>
    index % 2 === 0 && index + 1 < edges.length ? [{ start, width: edges[index + 1] - start }] : []
  );
}

/** What one of sigrok's decoders makes of the exported trace, sampled at 16 MHz. */
export async function decodeWithSigrok(trace: Trace, decoder: string, annotation: string) {
  const path = join(scratchFolder({ "trace.vcd": toVcd(trace) }), "trace.vcd");
  const args = ["-I", "vcd:downsample=625", "-i", path, "-P", decoder, "-A", annotation];
  const { stdout } = await new Deno.Command("sigrok-cli", { args, stderr: "inherit" }).output();
  return new TextDecoder().decode(stdout).trim().split("\n").map((line) => line.split(": ")[1]);
}

/** A link with some members replaced. */
export function altered(link: Link, changes: Partial<Link>): Link {
  return new Proxy(link, {
    get(_, key: keyof Link) {
      const member = key in changes ? changes[key] : link[key];
      return typeof member === "function" ? member.bind(link) : member;
    },
  });
}

/** Waits for a condition on the wall clock. The generous limit only keeps a failure from hanging. */
export async function until(holds: () => unknown): Promise<void> {
  for (const deadline = Date.now() + 60_000; !holds();) {
    if (Date.now() > deadline) throw new Error(`It never came true: ${holds}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}
