// Listen mode: measures a stream that the device sends by itself.
import { counted, withPrefix } from "../../base/format.ts";
import { turnIfDue } from "../links/event_loop.ts";
import type { IdleWork, Link } from "../links/link.ts";
import { Arrivals } from "./arrivals.ts";
import { Meter } from "./meter.ts";
import type { Plan } from "./options.ts";
import { type StreamAccount, StreamChecker } from "./recognition/stream_checker.ts";
import {
  leaveToRead,
  RESTART_SECONDS,
  type RunCounts,
  type RunEnd,
  untilFailure,
} from "./run_counts.ts";

/** A read waits only until the next multiple of this, so that a silence shows in the intervals and the progress. */
const WAIT_SECONDS = 0.1;
/** A board that is still starting misses its start command, which is then sent again. */
const RESEND_SECONDS = 1.3;

/** About a millisecond of all that a pseudo-terminal can carry. */
const SCRATCH_BYTES = 262_144;
/** Checking this much takes about as long as a terminal needs to fetch its next piece. */
const SLICE_BYTES = 4096;

/** What comes in one lump of at most this size, with nothing after it, may be a greeting. */
const GREETING = { bytes: 256, seconds: 0.3 };

const time = (seconds: number) => withPrefix(seconds, "s", 3);

class Listener {
  readonly #arrivals = new Arrivals();
  readonly #checker = new StreamChecker();
  readonly #scratch = new Uint8Array(SCRATCH_BYTES);
  readonly #began: number;
  readonly #patience: number;
  #meter: Meter | undefined;
  #firstByteAfter = 0;
  #now = 0;
  #waitingSince = 0;
  #sent = 0;
  /** How much of the read that is under way has been checked already. */
  #checkedEarly = 0;
  /** Whether the run was given up because the board had only greeted, and missed its command. */
  onlyGreeted = false;

  constructor(readonly link: Link, readonly plan: Plan, private readonly mayGiveUp: boolean) {
    this.#began = link.clock.now();
    const { duration, timeout } = plan;
    this.#patience = timeout ?? Math.max(RESTART_SECONDS, duration < Infinity ? duration : 0);
  }

  async run(): Promise<RunCounts> {
    const end = await untilFailure(() => this.#listen(), this.plan.signal);
    const arrivals = this.#arrivals, { bytes } = arrivals, seconds = this.#now;
    const { content, ...counts } = this.#checker.finish();
    const confirmed = content.kind === "counter" || content.kind === "numbered lines";
    const common = { ...end, ...counts, confirmed, seconds, bytesSent: this.#sent };
    if (!this.#meter) return { ...common, bytesReceived: 0, bytesPerSecond: 0, intervals: [] };
    const steady = arrivals.steadyRate(seconds);
    return {
      ...common,
      bytesReceived: bytes,
      // What came in one lump took no time of its own, so the wait for it is all there is.
      bytesPerSecond: steady ?? bytes / (seconds || this.#firstByteAfter || Infinity),
      intervals: this.#meter.intervalsUntil(seconds, bytes),
      stream: { ...content, steady: steady !== undefined, firstByteAfter: this.#firstByteAfter },
      longestSilence: arrivals.longestSilence(seconds),
      notes: [
        ...arrivals.stoppedBefore(seconds) && end.ended === "complete"
          ? ["The stream stopped before the end, so the rate includes that silence."]
          : [],
        ...contentNotes({ content, ...counts }),
      ],
    };
  }

  async #listen(): Promise<RunEnd | undefined> {
    const { link, plan } = this, { signal } = plan;
    const first = await this.#awaitStream();
    if (!first) return signal?.aborted ? undefined : this.#nothingCame();
    const meter = this.#meter = new Meter(link, plan);
    this.#firstByteAfter = link.clock.now() - this.#began;
    this.#take(first);
    for (let heardAt = 0; this.#arrivals.bytes < plan.bytes && !signal?.aborted;) {
      const turn = turnIfDue(20);
      if (turn) await turn;
      const left = plan.duration - this.#now;
      if (left < 1e-9) return;
      const toTick = WAIT_SECONDS - (this.#now + 1e-6) % WAIT_SECONDS + 1e-6;
      const wait = Math.min(toTick, left);
      const bytes = await link.read(wait, undefined, this.#scratch, this.#checkSlice);
      this.#now = meter.elapsed();
      if (bytes.length > 0) {
        heardAt = this.#now;
        this.#take(bytes);
      } else if (plan.duration === Infinity && this.#now - heardAt > this.#patience) {
        const error = `Lost ${link.name}: nothing more came in ${time(this.#patience)}\n` +
          "For a stream with longer silences, raise --timeout.";
        return { ended: "silent", error };
      }
      meter.record(this.#now, this.#arrivals.bytes);
      this.onlyGreeted = this.mayGiveUp && this.#arrivals.bytes <= GREETING.bytes &&
        heardAt < Math.min(GREETING.seconds, plan.duration / 4) &&
        this.#now > Math.min(RESEND_SECONDS, plan.duration - 1e-6);
      if (this.onlyGreeted) return;
    }
  }

  async #awaitStream(): Promise<Uint8Array | undefined> {
    const { link, plan: { send, signal } } = this;
    for (let waited = 0; waited < this.#patience - 1e-9 && !signal?.aborted;) {
      if (send) link.write(send).catch(leaveToRead);
      this.#sent += send?.length ?? 0;
      const wait = Math.min(send ? RESEND_SECONDS : Infinity, this.#patience - waited);
      const bytes = await link.read(wait, signal, this.#scratch);
      if (bytes.length > 0) return bytes;
      waited = link.clock.now() - this.#began;
    }
  }

  readonly #checkSlice: IdleWork = (gathered) => {
    const from = this.#checkedEarly, wanted = this.plan.bytes - this.#arrivals.bytes;
    const to = Math.min(gathered, from + SLICE_BYTES, wanted);
    if (to <= from) return false;
    this.#checker.push(this.#scratch.subarray(from, to));
    this.#checkedEarly = to;
    this.#waitingSince = this.#meter!.elapsed();
    return true;
  };

  #take(read: Uint8Array): void {
    const bytes = read.subarray(0, Math.min(read.length, this.plan.bytes - this.#arrivals.bytes));
    this.#arrivals.add(this.#now, bytes.length, this.#waitingSince);
    this.#checker.push(bytes.subarray(this.#checkedEarly));
    this.#checkedEarly = 0;
    this.plan.onBytes?.(bytes);
    this.#waitingSince = this.#meter!.elapsed();
  }

  #nothingCame(): RunEnd {
    const wayOut = this.plan.send
      ? "Check the baud rate, and that --send has the line ending that the device wants, such as \\n."
      : "Check the wiring. If it waits for a command, give that with --send.";
    const what = `nothing came in ${time(this.#patience)}`;
    return { ended: "silent", error: `Cannot listen to ${this.link.name}: ${what}\n${wayOut}` };
  }
}

function contentNotes({ content, lost, corrupted, extra, lines }: StreamAccount): string[] {
  const { kind, restarts, bits } = content;
  const harmed = corrupted + extra + (lines?.damaged ?? 0) > 0;
  return [
    kind === "text" &&
    "Nothing was verified: no number in the text rises evenly from line to line.",
    kind === "binary" &&
    "Nothing was verified: the bytes are no counter and no text. " +
      "If the device sends text, the baud rate or framing may be wrong.",
    !!restarts &&
    `The count began anew ${counted(restarts, "time")}, and what was lost then is not known. ` +
      "The device may have reset.",
    (lost > 0 || !!lines?.lost) && !harmed &&
    "The count has gaps, and no wrong values. The device may drop data when its send buffer is " +
      "full, or an adapter's buffer may overrun: try a higher baud rate, or --rtscts.",
    harmed && "Some values are wrong. The cause may be noise, baud rates that differ, " +
      "or other output in between; --save keeps the bytes to look at.",
    lost > 0 && bits === 8 &&
    "A counter of single bytes hides whole turns, so a long gap counts as shorter than it is.",
  ].filter((note) => note !== false);
}

/** Sends nothing but `plan.send`. The run's time begins with the first byte. */
export async function runListen(link: Link, plan: Plan): Promise<RunCounts> {
  const listener = new Listener(link, plan, plan.send !== undefined);
  const first = await listener.run();
  if (!listener.onlyGreeted) return first;
  const second = await new Listener(link, plan, false).run();
  const bytesSent = first.bytesSent + second.bytesSent;
  const note = `Only ${first.stream?.sample} came at first, so the command was sent again.`;
  if (!second.stream) return { ...first, bytesSent };
  return { ...second, bytesSent, notes: [note, ...second.notes ?? []] };
}
