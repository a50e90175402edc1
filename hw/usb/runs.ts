// One measured run: IN, OUT, or both at once through a device that loops data back.
import { PatternChecker } from "../link_bench/checker.ts";
import { Meter } from "../link_bench/meter.ts";
import { PATTERN_PERIOD, patternAt } from "../link_bench/pattern.ts";
import { onLinkProgress } from "../link_bench/progress.ts";
import type { LineCounts } from "../link_bench/recognition/numbered_lines.ts";
import {
  type StreamAccount,
  StreamChecker,
  type StreamContent,
} from "../link_bench/recognition/stream_checker.ts";
import type { LinkInterval } from "../link_bench/result.ts";
import type { BulkDevice, Endpoint } from "./device.ts";
import { Flow, type Halt, pump } from "./flow.ts";
import type { UsbProgress, UsbSettings } from "./options.ts";
import {
  countWrong,
  type PacketPattern,
  packetPattern,
  recognisePattern,
} from "./packet_patterns.ts";

/** A run goes on after a stall, but not after this many. */
const MOST_STALLS = 3;
const INTERVAL_SECONDS = 0.5;

/** What `benchmarkUsb` measured in one direction. */
export interface UsbRun {
  /** "in" is toward the host, and "loop" is out and back. */
  readonly direction: UsbProgress["direction"];
  /** Their addresses, OUT before IN. */
  readonly endpoints: number[];
  /** What arrived; on OUT, what the device acknowledged. */
  readonly bytes: number;
  /** How long it ran. */
  readonly seconds: number;
  /** The throughput, without the warm-up. */
  readonly bytesPerSecond: number;
  /** What the data was, or null where it was not recognised. */
  readonly pattern: PacketPattern | "stream" | "counter" | "numbered lines" | null;
  /** On IN, for data that does not begin anew with each packet: what it held. */
  readonly stream?: StreamContent;
  /** On IN, for numbered lines. */
  readonly lines?: LineCounts;
  /** Bytes that never came; null where this run cannot tell. */
  readonly lost: number | null;
  /** Bytes that came changed; null where this run cannot tell. */
  readonly corrupted: number | null;
  /** Bytes that came and were never sent; null where this run cannot tell. */
  readonly extra: number | null;
  /** How often the endpoint halted. */
  readonly stalls: number;
  /** The rate over time, in steps of half a second. */
  readonly intervals: LinkInterval[];
}

export interface Outcome {
  readonly run: UsbRun;
  readonly halt?: Halt;
}

function wholePackets(bytes: number, { packetSize }: Endpoint): number {
  return Math.ceil(bytes / packetSize) * packetSize;
}

function streamFigures({ content, lines, ...counts }: StreamAccount): Partial<UsbRun> {
  if (content.kind === "counter") return { pattern: content.kind, stream: content, ...counts };
  return { stream: content, ...lines && { pattern: "numbered lines", lines } };
}

export class Runner {
  #endsAt = Infinity;

  constructor(
    private readonly device: BulkDevice,
    private readonly settings: UsbSettings & { size: number; depth: number },
  ) {}

  async receive(endpoint: Endpoint): Promise<Outcome> {
    const { pattern: asked, size } = this.settings, room = wholePackets(size, endpoint);
    let pattern = asked === "auto" || asked === "none" ? undefined : asked;
    let undecided = asked === "auto", corrupted = 0, expected: Uint8Array | undefined;
    const checker = asked === "auto" ? new StreamChecker() : undefined;
    const flow: Flow = new Flow(endpoint, room, {
      // A transfer with room for only part of a packet would overflow.
      next: () => wholePackets(this.#nextLength(flow) ?? 0, endpoint) || undefined,
      take(bytes) {
        if (undecided) pattern = recognisePattern(bytes, endpoint.packetSize);
        undecided = false;
        // A running counter can begin just as the other two patterns do.
        if (pattern !== "mod63") checker?.push(bytes);
        if (!pattern) return;
        expected ??= packetPattern(pattern, endpoint.packetSize, room);
        corrupted += countWrong(bytes, expected);
      },
    });
    const { run, halt } = await this.#measure("in", [flow]);
    const account = run.bytes > 0 ? checker?.finish() : undefined;
    if (account && (!pattern || corrupted > 2 * (account.corrupted + account.extra))) {
      return { run: { ...run, ...streamFigures(account) }, halt };
    }
    return { run: pattern ? { ...run, pattern, corrupted } : run, halt };
  }

  async send(endpoint: Endpoint, pattern: PacketPattern): Promise<Outcome> {
    const data = packetPattern(pattern, endpoint.packetSize, this.settings.size);
    const flow: Flow = new Flow(endpoint, data.length, {
      next: () => this.#nextLength(flow),
      fill: (buffer) => buffer.set(data.subarray(0, buffer.length)),
    });
    const { run, halt } = await this.#measure("out", [flow]);
    return { run: { ...run, pattern }, halt };
  }

  async loop(out: Endpoint, back: Endpoint): Promise<Outcome> {
    const { size } = this.settings, checker = new PatternChecker();
    let ended = false, lastLength = 1;
    const sending: Flow = new Flow(out, size, {
      next: () => {
        const length = ended ? undefined : this.#nextLength(sending);
        if (length !== undefined) return lastLength = length;
        // A device may hold data until a short packet ends the transfer; an empty one does that.
        const needsEnd = !ended && lastLength % out.packetSize === 0;
        ended = true;
        return needsEnd ? 0 : undefined;
      },
      fill(buffer, position) {
        for (let at = 0; at < buffer.length; at += PATTERN_PERIOD) {
          buffer.set(patternAt(position + at, Math.min(PATTERN_PERIOD, buffer.length - at)), at);
        }
      },
    });
    const receiving: Flow = new Flow(back, wholePackets(size, back), {
      next() {
        const owed = sending.moved + sending.queued - receiving.moved - receiving.queued;
        return owed > 0 ? wholePackets(Math.min(size, owed), back) : undefined;
      },
      take: (bytes) => checker.push(bytes),
    });
    const { run, halt } = await this.#measure("loop", [sending, receiving]);
    // Only silence after the last byte has gone out shows that the rest will never come.
    const lostTail = halt?.why === "timeout" && halt.address === back.address && run.bytes > 0 &&
      !this.settings.signal?.aborted;
    checker.finish(halt && !lostTail ? Math.min(run.bytes, sending.moved) : sending.moved);
    const { lost, corrupted, extra } = checker;
    const checked = { ...run, pattern: "stream" as const, lost, corrupted, extra };
    return { run: checked, halt: lostTail ? undefined : halt };
  }

  #nextLength({ moved, queued }: Flow): number | undefined {
    const { bytes, size, signal } = this.settings;
    const over = signal?.aborted || this.device.clock.now() >= this.#endsAt ||
      moved + queued >= bytes;
    return over ? undefined : Math.min(size, bytes - moved - queued);
  }

  /** The last flow is the one that counts. */
  async #measure(direction: UsbRun["direction"], flows: Flow[]): Promise<Outcome> {
    const { device, settings, settings: { bytes, duration, onProgress } } = this;
    const meter = new Meter(device, { bytes, duration, interval: INTERVAL_SECONDS });
    const counted = flows.at(-1)!, onMoved = () => meter.record(meter.elapsed(), counted.moved);
    const stopListening = onLinkProgress(device, ({ seconds, fraction = 0, bytesPerSecond }) => {
      onProgress?.({ direction, seconds, fraction, bytesPerSecond });
    });
    this.#endsAt = device.clock.now() + duration;
    let halt, stalls = 0;
    for (;;) {
      halt = await pump(device, flows, { ...settings, onMoved });
      if (halt?.why !== "stalled") break;
      await device.clearHalt(halt.address);
      // In a loop, what the cancelled transfers held would show as the device's damage.
      if (++stalls === MOST_STALLS || direction === "loop") break;
    }
    stopListening();
    const run = {
      direction,
      endpoints: flows.map(({ endpoint }) => endpoint.address),
      bytes: counted.moved,
      ...meter.finish(counted.moved),
      pattern: null,
      lost: null,
      corrupted: null,
      extra: null,
      stalls,
    };
    return { run, halt };
  }
}
