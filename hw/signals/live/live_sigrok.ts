// A logic analyser's PWM figures as it records, through sigrok-cli, in a fixed amount of memory.
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { checkOptions } from "../../../base/checks.ts";
import { DeviceError, UsageError } from "../../../base/errors.ts";
import { figure, withPrefix } from "../../../base/format.ts";
import { quoted } from "../../../base/text.ts";
import { type Duration, toSampleRate, toSeconds } from "../../../base/units.ts";
import { CaptureFile, type Watching } from "../captures/capture_file.ts";
import { Lane } from "../captures/sigrok/read_sigrok.ts";
import { openSession, type Probe } from "../captures/sigrok/session.ts";
import type { ChannelTiming } from "../waveform/analyse_trace.ts";
import { PwmAnalyser, type Sketch } from "../waveform/analyser.ts";
import { runSigrok, type SigrokRun } from "./sigrok_cli.ts";

/** What `analyseLive` takes. */
export interface LiveOptions extends Watching {
  /** One logic channel or several, by sigrok's names; by default all. */
  readonly channel?: string | readonly string[];
  /** How long to record; a second by default. */
  readonly duration?: Duration;
  /** In hertz, or like "24M"; by default the driver's own, which is often its lowest. */
  readonly sampleRate?: number | string;
  /** Every pulse narrower than this is a glitch, in place of the default rule. */
  readonly glitch?: Duration;
}

/** What a live logic analyser saw. Times are in seconds. */
export interface LiveAnalysis {
  /** The analyser's own clock timed the edges. */
  clock: "capture";
  /** In hertz, as the driver took it. */
  sampleRate: number;
  /** The time between two samples. */
  resolution: number;
  /** Of all the samples. */
  duration: number;
  /** In the order asked for. */
  channels: ChannelTiming[];
  /** What to know about the recording. */
  notes: string[];
}

interface Layout {
  readonly sampleRate: number;
  readonly unitSize: number;
  readonly probes: readonly Probe[];
}

const TRIAL_SAMPLES = 256;

/**
 * Raw samples are the only output that keeps up with a fast analyser, and they do not say what they
 * hold. A short session with the same settings does.
 */
async function layoutOf(run: SigrokRun): Promise<Layout> {
  const folder = await Deno.makeTempDir({ prefix: "gridbench-" }), path = join(folder, "trial.sr");
  try {
    const output = [`--samples=${TRIAL_SAMPLES}`, "--output-format=srzip", `--output-file=${path}`];
    const warnings = await runSigrok({ ...run, args: [...run.args, ...output] });
    const refuse = (why: string) => new DeviceError(`Cannot use sigrok:${run.driver}: ${why}`);
    if ([...Deno.readDirSync(folder)].length === 0) throw refuse(`it gave no samples\n${warnings}`);
    using file = CaptureFile.open(path);
    const { sampleRate, unitSize, probes } = await openSession(file, () => {});
    if (!sampleRate) throw refuse("it states no sample rate\nGive one with --sample-rate.");
    return { sampleRate, unitSize, probes };
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

function chooseProbes(driver: string, probes: readonly Probe[], names: string[]): Probe[] {
  const logic = probes.filter(({ analog }) => !analog);
  const refuse = (why: string) => new UsageError(`Cannot use sigrok:${driver}: ${why}`);
  const useFile = "Record analog channels with sigrok-cli -o FILE.sr, and give that file.";
  if (logic.length === 0) throw refuse(`it has no logic channel\n${useFile}`);
  const chosen = names.map((name) => {
    const probe = probes.find((probe) => probe.name.toLowerCase() === name.trim().toLowerCase());
    if (probe?.analog) throw refuse(`${probe.name} is no logic channel\n${useFile}`);
    if (probe) return probe;
    const known = logic.map(({ name }) => name).join(", ");
    throw refuse(`it has no channel ${quoted(name)}\nIt has ${known}.`);
  });
  return names.length > 0 ? [...new Set(chosen)] : logic;
}

/** The layout of the chosen logic channels, and the arguments that give it. */
async function setUp(
  driver: string,
  { channel = [], sampleRate, signal }: LiveOptions,
): Promise<Layout & { args: string[] }> {
  const rate = sampleRate === undefined ? undefined : Math.round(toSampleRate(sampleRate));
  const { probes: all } = await layoutOf({ driver, args: [], signal });
  const probes = chooseProbes(driver, all, [channel].flat().map(String));
  // Some drivers close the gaps that disabled channels leave in a sample, and others keep them.
  // With every channel up to the last chosen one enabled, both kinds agree.
  const last = Math.max(...probes.map(({ number }) => number));
  const enabled = all.filter(({ analog, number }) => !analog && number <= last);
  const args = [
    `--channels=${enabled.map(({ name }) => name).join(",")}`,
    ...rate === undefined ? [] : [`--config=samplerate=${rate}`],
  ];
  return { ...await layoutOf({ driver, args, signal }), probes, args };
}

function notesOn(channels: ChannelTiming[], rate: number, asked?: number | string): string[] {
  const shown = withPrefix(rate, "Hz", 7);
  const coarse = channels.filter(({ glitches }) => (glitches.narrowest ?? Infinity) * rate < 1.5);
  return [
    asked === undefined &&
    `The driver chose to sample at ${shown}. Set another rate with --sample-rate.`,
    asked !== undefined && Math.round(toSampleRate(asked)) !== rate &&
    `The driver took ${shown} in place of the sample rate that was asked for.`,
    coarse.length > 0 &&
    `${
        coarse.map(({ name }) => name).join(", ")
      }: some pulses are one sample wide, so others may ` +
      "have been missed. A higher --sample-rate would show that.",
  ].filter((note) => note !== false);
}

/** `analyseLive`, with a sketch of each channel. */
export async function recordAndSketch(
  source: string,
  options: LiveOptions,
): Promise<{ analysis: LiveAnalysis; sketches: Sketch[] }> {
  const known = ["channel", "duration", "sampleRate", "glitch", "signal", "onProgress"];
  checkOptions("a live analyser", options, known);
  const driver = /^sigrok:(\w.*)$/i.exec(source)?.[1];
  if (!driver) {
    throw new UsageError(
      `Cannot use ${quoted(source)} as a logic analyser\nName its driver, as in sigrok:fx2lafw.`,
    );
  }
  const seconds = toSeconds(options.duration ?? 1), { signal, onProgress } = options;
  if (seconds === 0) throw new UsageError("Cannot record for 0 s: it would see nothing");
  const glitchSeconds = options.glitch === undefined ? undefined : toSeconds(options.glitch);
  const { sampleRate, unitSize, probes, args } = await setUp(driver, options);
  const lanes = new Map<number, Lane>();
  const analysers = probes.map(({ number }) => {
    const byte = (number - 1) >> 3;
    const analyser = new PwmAnalyser({ ticksPerSecond: sampleRate, glitchSeconds });
    if (!lanes.has(byte)) lanes.set(byte, new Lane(byte, unitSize));
    lanes.get(byte)!.watch((number - 1) & 7, analyser);
    return analyser;
  });

  const wanted = Math.max(1, Math.round(seconds * sampleRate));
  let count = 0, rest: Uint8Array = new Uint8Array();
  const onOutput = (piece: Uint8Array) => {
    const bytes = rest.length > 0 ? new Uint8Array(Buffer.concat([rest, piece])) : piece;
    const whole = Math.min(Math.floor(bytes.length / unitSize), wanted - count);
    for (const lane of lanes.values()) lane.scan(bytes.subarray(0, whole * unitSize), count);
    rest = bytes.slice(bytes.length - bytes.length % unitSize);
    count += whole;
    onProgress?.(count / wanted);
  };
  const output = [`--samples=${wanted}`, "--output-format=binary"];
  const warnings = await runSigrok({
    driver,
    args: [...args, ...output],
    seconds,
    signal,
    onOutput,
  });
  if (count < wanted) {
    throw new DeviceError(
      `Lost ${source}: it gave ${figure(count)} of ${figure(wanted)} samples\n` +
        "Its memory or its USB link may be too small for that: lower --sample-rate or --duration." +
        (warnings && `\nsigrok-cli says: ${warnings}`),
    );
  }

  const channels = probes.map(({ name }, at) => ({ name, ...analysers[at].result(count) }));
  const notes = notesOn(channels, sampleRate, options.sampleRate);
  if (warnings) notes.push(`sigrok-cli says: ${warnings}`);
  const timing = { sampleRate, resolution: 1 / sampleRate, duration: count / sampleRate };
  return {
    analysis: { clock: "capture", ...timing, channels, notes },
    sketches: analysers.map((analyser) => analyser.sketch()),
  };
}
