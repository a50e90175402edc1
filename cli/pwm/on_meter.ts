// `pwm --listen` on a real board, and `pwm --jumper`: our firmware times a signal that comes in.
import { UsageError } from "../../base/errors.ts";
import { Board, WITH_DEVICE } from "../../hw/board/board.ts";
import { PING } from "../../hw/firmata/client.ts";
import { Command, PinMode } from "../../hw/firmata/protocol.ts";
import { openLink } from "../../hw/open_link.ts";
import { METER_PIN, meterAndSketch } from "../../hw/pwm_bench/meter.ts";
import type { Watching } from "../../hw/signals/captures/capture_file.ts";
import { analyseChannels, type AnalysedChannel } from "../../hw/signals/waveform/analyse_trace.ts";
import { formatChannels, seconds } from "../print/pwm_report.ts";
import { aborted, TIMESTAMP_NOTE } from "./on_board.ts";
import { EDGE_FLAGS, type PwmOptions } from "./options.ts";
import { type Outcome, timingEntry } from "./outcome.ts";
import { exportAndPlot } from "./over_time.ts";

interface Found extends Pick<Outcome, "trace"> {
  readonly channel: AnalysedChannel;
  readonly resolution: number;
  readonly method: "input capture" | "timestamps";
  readonly notes: string[];
  readonly plots?: string;
}

/** On timer 2, which reaches the meter's highest frequency. */
const JUMPER_PIN = 3;
const DEFAULT_SECONDS = 1;

async function byMeter(board: Board, pin: number, options: PwmOptions): Promise<Found> {
  const { duration = DEFAULT_SECONDS, glitch, jumper, duty = 0.25, frequency } = options;
  if (jumper) {
    const { probe } = board.link!;
    // The emulated board has no hands to fit the wire.
    probe?.watch(pin, (_, high) => probe.setInput(METER_PIN, high));
    board.pwm(pin, frequency ? { frequency } : {}).set(duty);
  }
  const { timing: { clock: _, resolution, ...timing }, sketch } = await meterAndSketch(board, {
    ...{ duration, glitch },
  });
  const notes = [
    jumper
      ? "The signal and the meter share the board's clock, so an error of that does not show."
      : "The figures are as true as the board's clock. An Uno's resonator can be 0.5% off.",
    ...timing.stuck && (!jumper || duty % 1 !== 0)
      ? [`No edge came. Check the wire ${jumper ? `from pin ${pin} ` : ""}to pin ${METER_PIN}.`]
      : [],
  ];
  const channel = { timing: { name: `pin ${pin}`, ...timing }, sketch };
  return { channel, resolution, method: "input capture", notes };
}

async function byTimestamps(board: Board, pin: number, options: PwmOptions): Promise<Found> {
  const { duration = DEFAULT_SECONDS, glitch } = options;
  // An earlier run may have left the pin an output.
  const ask = [Command.pinMode, pin & 0x7f, PinMode.input, ...PING.ask];
  if (pin >= 0 && pin < 0x80) {
    await board[WITH_DEVICE](({ client }) => client.request({ ...PING, ask }));
  }
  const trace = await board.trace([pin], duration);
  const plots = exportAndPlot(trace, options);
  const [channel] = analyseChannels(trace, { glitch });
  const notes = [`${TIMESTAMP_NOTE} Pin ${METER_PIN} has a meter that is exact to the cycle.`];
  return { channel, resolution: trace.resolution, method: "timestamps", notes, plots, trace };
}

function checkUse(device: string, pin: number, options: PwmOptions): void {
  const { jumper, send } = options,
    needsEdges = EDGE_FLAGS.find((flag) => options[flag] !== undefined);
  if (send !== undefined) {
    throw new UsageError(
      `Cannot use --send with ${device}: a real board times pins with gridbench's firmware\n` +
        "Wire the signal to its pin 8, or run your own firmware as uno:FILE.",
    );
  }
  if (needsEdges && pin === METER_PIN) {
    throw new UsageError(
      `Cannot use --${needsEdges} with the meter: the board keeps statistics, and no edges\n` +
        "Another pin gives edges, up to 1200 Hz.",
    );
  }
  if (jumper && ![3, 5, 6, 11].includes(pin)) {
    throw new UsageError(
      `Cannot meter pin ${pin} through a jumper: the meter needs the timer of pins 9 and 10, and ` +
        "other pins have no PWM\nUse pin 3, 5, 6 or 11.",
    );
  }
}

export async function measureIncoming(
  device: string,
  options: PwmOptions,
  { signal }: Required<Watching>,
): Promise<Outcome> {
  const { jumper, baud, pin = jumper ? JUMPER_PIN : METER_PIN } = options;
  checkUse(device, pin, options);
  const board = new Board(device, () => openLink(device, baud ? { baud } : {}));
  const warnings: string[] = [];
  board.onWarning((warning) => warnings.push(warning));
  try {
    const measure = jumper || pin === METER_PIN ? byMeter : byTimestamps;
    const measuring = board.flush().then(() => measure(board, pin, options));
    const found = await Promise.race([measuring, aborted(signal)]);
    const { channel, resolution, method } = found, notes = [...warnings, ...found.notes];
    const clock = board.link!.clock.kind, duration = options.duration ?? DEFAULT_SECONDS;
    const channels = [channel.timing];
    return {
      document: { device, pin, clock, method, resolution, duration, channels, notes },
      title: `${device}, pin ${pin}, ${clock} clock: the firmware's ${method} in steps of ${
        seconds(resolution)
      }`,
      text: () => formatChannels([channel], true, found.plots),
      notes,
      clock,
      trace: found.trace,
      entries: [timingEntry(channel.timing, options, channel.sketch)],
    };
  } finally {
    await board.close();
  }
}
