// The throughput modes: keeps the pattern flowing, with a bounded number of bytes in flight.
import { sleep } from "../links/clock.ts";
import { bitsPerFrame } from "../links/line.ts";
import type { Link } from "../links/link.ts";
import { PatternChecker } from "./checker.ts";
import { Meter } from "./meter.ts";
import type { Plan } from "./options.ts";
import type { PatternPath } from "./pattern_path.ts";
import {
  fellSilent,
  leaveToRead,
  type RunCounts,
  type RunEnd,
  SILENT_SECONDS,
  takeBackUnsent,
  untilFailure,
} from "./run_counts.ts";
import { FlightWindow, LARGEST_WINDOW, SAFE_WINDOW } from "./window.ts";

/** After this long without news, bytes in flight no longer hold back the next ones. */
const STALL_SECONDS = 0.25;
/** After this long without news at the end, they are lost. */
const LOST_SECONDS = 1;
/** How long to listen for stray bytes after the last one. */
const AFTERMATH_SECONDS = 0.02;
/** A rest is worth a timer from the first length on. What gathers in one fits any driver. */
const SHORTEST_REST_SECONDS = 0.003, LONGEST_REST_SECONDS = 0.02, REST_BYTES = 1024;

class Stream {
  readonly #checker: PatternChecker;
  readonly #meter: Meter;
  readonly #window: FlightWindow;
  readonly #frameSeconds: number;
  #sent = 0;
  #received = 0;
  #writtenOff = 0;
  /** Each stall in a row sends twice as much, to get past a burst of losses or an XOFF. */
  #stalls = 0;

  constructor(readonly link: Link, readonly path: PatternPath, readonly plan: Plan) {
    this.#checker = new PatternChecker(path.line.dataBits);
    this.#frameSeconds = bitsPerFrame(path.line) / path.line.baud;
    // Two packets, so that one can travel while the other comes back.
    const least = Math.min(LARGEST_WINDOW, Math.max(SAFE_WINDOW, 2 * (plan.packet ?? 0)));
    this.#window = new FlightWindow(
      plan.window ?? least,
      plan.window !== undefined,
      path.roundTrip,
      this.#frameSeconds,
    );
    this.#meter = new Meter(link, plan);
  }

  async run(): Promise<RunCounts> {
    const checker = this.#checker, window = this.#window;
    const flowed = await untilFailure(() => this.#flow(), this.plan.signal);
    const lastHeard = checker.reach, owed = Math.max(0, this.#sent - lastHeard);
    const unsent = owed > 0 && flowed.ended !== "disconnected" ? takeBackUnsent(this.link) : 0;
    const end = unsent > 0 && flowed.ended === "complete" ? fellSilent(this.link.name) : flowed;
    // In receive mode the board sends, and one that has stopped never sent what was asked of it.
    const boardStopped = this.plan.mode === "receive" && end.ended === "silent";
    this.#sent -= boardStopped ? owed : Math.min(owed, unsent);
    // What was under way when the plug was pulled says nothing about the link.
    checker.finish(end.ended === "disconnected" ? Math.min(this.#sent, lastHeard) : this.#sent);
    const { lost, corrupted, extra, profile } = checker;
    return {
      ...end,
      ...this.#meter.finish(checker.good),
      ...{ lost, corrupted, extra, profile, lastHeard, unsent },
      bytesSent: this.#sent,
      bytesReceived: this.#received,
      window: window.size,
      overrunAt: window.overrunAt,
    };
  }

  async #flow(): Promise<RunEnd | undefined> {
    const { link, plan } = this, checker = this.#checker;
    const scratch = new Uint8Array(2 * LARGEST_WINDOW);
    let now = 0, movedAt = 0, furthest = 0;
    for (;;) {
      const sending = this.#sent < plan.bytes && now < plan.duration && !plan.signal?.aborted;
      if (sending) this.#fillWindow();
      else if (checker.settled && checker.reach >= this.#sent) break;
      const slack = this.#slack(), still = now - movedAt;
      if (still > SILENT_SECONDS + slack) return fellSilent(link.name);
      const due = checker.reach >= this.#sent ? STALL_SECONDS : LOST_SECONDS;
      if (!sending && still > due + slack) return;
      const rest = sending ? this.#restSeconds() : 0;
      const restedAt = rest > 0 ? await this.#rest(rest) : undefined;
      const bytes = await link.read(STALL_SECONDS + slack, undefined, scratch);
      now = this.#meter.elapsed();
      // With no arrival to time, what came in the rest must not be dated to the end of the wait.
      const heardAt = bytes.length > 0 ? now : restedAt ?? now;
      if (heardAt < now) this.#meter.record(heardAt, checker.good);
      this.#take(bytes, now);
      const reach = Math.min(checker.reach, this.#sent);
      if (reach > furthest || (sending && bytes.length > 0)) movedAt = heardAt;
      furthest = reach;
      if (bytes.length === 0) this.#writtenOff = this.#sent;
      this.#stalls = bytes.length === 0 ? this.#stalls + 1 : 0;
    }
    const stray = await link.read(AFTERMATH_SECONDS + 2 * this.#frameSeconds);
    this.#check(stray);
  }

  /** How long the bytes in flight can do without us. It is none where the line waits for answers. */
  #restSeconds(): number {
    const { roundSeconds, size } = this.#window;
    if (this.link.clock.kind === "emulated" || roundSeconds < 4 * this.path.roundTrip) return 0;
    if (this.#sent >= this.plan.bytes || this.#sent - this.#checker.reach < size / 2) return 0;
    const seconds = Math.min(LONGEST_REST_SECONDS, roundSeconds * Math.min(0.2, REST_BYTES / size));
    return seconds < SHORTEST_REST_SECONDS ? 0 : seconds;
  }

  /** Spares a waking for each byte of a slow link. Returns the time at its end. */
  async #rest(seconds: number): Promise<number> {
    await sleep(this.link.clock, seconds);
    this.#check(await this.link.read(0));
    this.#fillWindow();
    return this.#meter.elapsed();
  }

  /** How long a link of this pace may say nothing and still be well. */
  #slack(): number {
    const pace = Math.max(this.#window.roundSeconds, SAFE_WINDOW * this.#frameSeconds);
    return 2 * this.path.roundTrip + Math.min(pace, STALL_SECONDS + 4 * this.#frameSeconds);
  }

  /** More than the link carries in a stall would only queue in the host, and delay the close. */
  #mostInFlight(): number {
    const { size, roundSeconds } = this.#window;
    if (this.#stalls < 2) return size;
    const byteSeconds = Math.min(this.#frameSeconds, roundSeconds / size || Infinity);
    const carried = Math.max(size, Math.ceil((STALL_SECONDS + this.#slack()) / byteSeconds));
    return Math.min(LARGEST_WINDOW, carried, size * 2 ** (this.#stalls - 1));
  }

  #fillWindow(): void {
    const { bytes: total, packet } = this.plan;
    const size = this.#mostInFlight();
    const arrived = Math.min(this.#sent, Math.max(this.#checker.reach, this.#writtenOff));
    for (let room = size - (this.#sent - arrived); room >= (packet ?? size / 4);) {
      const length = Math.min(packet ?? room, total - this.#sent);
      if (length === 0) return;
      this.link.write(this.path.encode(this.#sent, length)).catch(leaveToRead);
      this.#sent += length;
      room -= length;
    }
  }

  #check(bytes: Uint8Array): void {
    const arrived = this.path.decode(bytes);
    this.#received += arrived.length;
    this.#checker.push(arrived);
  }

  #take(bytes: Uint8Array, now: number): void {
    const checker = this.#checker, window = this.#window, { size } = window;
    this.#check(bytes);
    window.update(now, this.#sent, checker.reach, checker.lost);
    if (window.size !== size) this.#meter.stillWarming();
    this.#meter.record(now, checker.good);
  }
}

export function runStream(link: Link, path: PatternPath, plan: Plan): Promise<RunCounts> {
  return new Stream(link, path, plan).run();
}
