// The Uno as a PWM meter: our firmware times pin 8 by input capture, and keeps the statistics.
import { checkOptions } from "../../base/checks.ts";
import { DeviceError, UsageError } from "../../base/errors.ts";
import { withPrefix } from "../../base/format.ts";
import { type Duration, toSeconds } from "../../base/units.ts";
import { type Board, WITH_DEVICE } from "../board/board.ts";
import { needsOurFirmware } from "../board/pin_claims.ts";
import { PING } from "../firmata/client.ts";
import type { FirmataDevice } from "../firmata/device.ts";
import { flashingAdvice } from "../firmata/flashing.ts";
import { Command, PinMode, Sysex, sysex, toGroups } from "../firmata/protocol.ts";
import type { ClockKind } from "../links/clock.ts";
import type { PwmTiming, Sketch } from "../signals/waveform/analyser.ts";
import { CPU_HZ } from "../uno_clock.ts";
import {
  addsUp,
  analyseEdges,
  analyseTally,
  GROUPS,
  isWhole,
  type Reading,
  toReading,
  widthsFor,
} from "./meter_readings.ts";

/** What `meterPwm` takes. */
export interface MeterOptions {
  /** How long to measure, up to four minutes; 200 ms by default. */
  readonly duration?: Duration;
  /** Every pulse narrower than this is a glitch, in place of the default rule. */
  readonly glitch?: Duration;
}

/** What `meterPwm` gives. A median or a deviation that the board cannot know is NaN. */
export interface MeterTiming extends PwmTiming {
  /** The clock of the link. The figures themselves are in the board's own cycles. */
  clock: ClockKind;
  /** One cycle of the board, in seconds. */
  resolution: number;
}

/** The pin of timer 1's input capture. */
export const METER_PIN = 8;
/** What the meter always follows. Beyond it, an edge that was missed is a refusal. */
const METER_RANGE = { hertz: 40_000, pulseSeconds: 2e-6 };
const SHORTEST_SECONDS = 0.001, LONGEST_SECONDS = 240;
/** An emulator behind a pseudo-terminal may run slower than the wall clock, but not this much. */
const SLOWEST = 20;
/** Longer than a period of the slowest PWM that a timer's default gives. */
const SETTLE_SECONDS = 0.025;
const Outcome = { done: 0, missed: 1, interrupted: 2, busy: 3 };

function refuse(why: string, wayOut: string): UsageError {
  return new UsageError(`Cannot meter pin ${METER_PIN}: ${why}\n${wayOut}`);
}

function outOfRange(seen: string): UsageError {
  const { hertz, pulseSeconds } = METER_RANGE;
  return refuse(
    `${seen}, and the meter follows up to ${withPrefix(hertz, "Hz")} with pulses of at least ` +
      `${withPrefix(pulseSeconds, "s")}, high and low`,
    "Use a logic analyser: gridbench pwm sigrok:DRIVER. An open pin or a ringing wire can do this too.",
  );
}

function checkOutcome([outcome]: number[], seen = "an edge came too soon after the last"): void {
  if (outcome === Outcome.missed) throw outOfRange(seen);
  if (outcome === Outcome.interrupted) {
    throw refuse(
      "another command came meanwhile",
      "Let fades end first, and set nothing until it is done.",
    );
  }
  if (outcome !== Outcome.done) {
    throw refuse(
      "the board is busy with a servo, a stepper, PWM on pin 9 or 10, a TLC5940, a trace or an " +
        "output that it times",
      "The meter needs timer 1 and the whole processor. PWM on pins 3, 5, 6 and 11 can go on.",
    );
  }
}

/** Firmware from before the meter ignores the question, and answers only the ping after it. */
async function checkMeter({ client, link }: FirmataDevice, freesPin: boolean): Promise<void> {
  let reply: number[] | undefined;
  const stop = client.on(Sysex.meter, (data) => reply = data);
  const setUp = freesPin ? [Command.pinMode, METER_PIN, PinMode.input] : [];
  await client.request({ ...PING, ask: [...setUp, ...sysex(Sysex.meter), ...PING.ask] })
    .finally(stop);
  if (reply) return checkOutcome(reply);
  throw new DeviceError(
    `Cannot meter pin ${METER_PIN} of ${link.name}: its gridbench firmware is older than the ` +
      `meter\n${flashingAdvice(link.name)}`,
  );
}

async function read(
  { client, link }: FirmataDevice,
  cycles: number,
  widths: number[],
  seen?: string,
): Promise<Reading> {
  const ask = sysex(Sysex.meter, ...[cycles, ...widths].flatMap((n) => toGroups(n, GROUPS)));
  const patience = SLOWEST * cycles / CPU_HZ + 5;
  const reply = await client.tryRequest({ ask, replyId: Sysex.meter }, patience);
  if (!reply) throw new DeviceError(`Lost ${link.name}: its meter never finished`);
  checkOutcome(reply, seen);
  const tallies = widths.length > 0, reading = toReading(reply, cycles);
  if (isWhole(reply, tallies) && addsUp(reading, tallies)) return reading;
  throw new DeviceError(
    `Cannot read the meter of ${link.name}: its reply does not add up\nCheck its cable, and try again.`,
  );
}

/** The first edges show the usual period, which the board then needs to tell pauses from it. */
async function measure(
  device: FirmataDevice,
  cycles: number,
  glitch: number | undefined,
): Promise<{ timing: PwmTiming; sketch: Sketch }> {
  const first = analyseEdges(await read(device, cycles, []), glitch);
  if (first.complete) return first;
  const seen = `its first periods come at ${withPrefix(first.timing.frequency, "Hz")}`;
  // A signal's clock and the board's differ a little, and the meter has that much in hand.
  if (first.timing.frequency > 1.02 * METER_RANGE.hertz) throw outOfRange(seen);
  const widths = widthsFor(first.timing, glitch);
  const timing = analyseTally(await read(device, cycles, widths), widths, glitch !== undefined);
  if (!timing) {
    throw refuse(
      `${seen}, but then it stopped or slowed down`,
      "The meter needs a signal that goes on. For a single burst, use a logic analyser.",
    );
  }
  // The board keeps no list of periods, so only the first edges can be drawn.
  return { timing, sketch: { changes: first.sketch.changes, periods: [] } };
}

/** `meterPwm`, with what a picture of the line needs. */
export async function meterAndSketch(
  board: Board,
  options: MeterOptions = {},
): Promise<{ timing: MeterTiming; sketch: Sketch }> {
  checkOptions("the meter", options, ["duration", "glitch"]);
  const seconds = toSeconds(options.duration ?? 0.2);
  const glitch = options.glitch === undefined ? undefined : toSeconds(options.glitch);
  if (seconds < SHORTEST_SECONDS || seconds > LONGEST_SECONDS) {
    throw refuse(`${withPrefix(seconds, "s")} is beyond the meter`, "Give from 1ms to 4min.");
  }
  await board.sleep(SETTLE_SECONDS);
  const inUse = [...board.channels, ...board.inputs].flatMap(({ pins }) => pins)
    .some(({ pin }) => pin === METER_PIN);
  return await board[WITH_DEVICE](async (device) => {
    if (!device.ours) throw needsOurFirmware(`meter pin ${METER_PIN}`, device);
    await checkMeter(device, !inUse);
    const { timing, sketch } = await measure(device, Math.round(seconds * CPU_HZ), glitch);
    return { timing: { ...timing, clock: device.link.clock.kind, resolution: 1 / CPU_HZ }, sketch };
  });
}
