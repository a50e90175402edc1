// Value change dumps, from simulators and logic analysers.
import type { Level } from "../../waveform/trace.ts";
import { AnalogLine } from "../analog_line.ts";
import type { CaptureFile } from "../capture_file.ts";
import { type Choice, choose } from "../choose.ts";
import { parseRate } from "../quantities.ts";
import {
  describeRate,
  LastWins,
  missingTimeBase,
  noteUnusedRate,
  quoted,
  type Reader,
  type ReadRequest,
} from "../reader.ts";
import { ValueRange } from "../threshold.ts";
import { type Header, parseVcd, type ValueListener, type Variable } from "./parser.ts";

interface Line extends Choice {
  readonly variable: Variable;
  /** A bit's place, counted from the right of the written value. */
  readonly place: number;
}

const isReal = ({ type }: Variable) => type.includes("real");

/** A value shorter than its vector is extended with 0, or with its own leading `x` or `z`. */
function levelAt(value: string, place: number): Level {
  const bit = value[value.length - 1 - place] ?? ("1hH".includes(value[0]) ? "0" : value[0]);
  return "1hH".includes(bit) ? true : "0lL".includes(bit) ? false : undefined;
}

/** A vector offers only the bits that were asked for: a design can have millions. */
function linesOf(variable: Variable, bits: readonly number[]): Line[] {
  const { name, id, type, width, range: [first, last] } = variable;
  if (type === "string" || type === "event") return [];
  const whole = {
    name,
    signal: id,
    variable,
    place: 0,
    onRequest: width !== 1 || isReal(variable),
  };
  if (isReal(variable)) return [whole];
  const asked = bits.filter((bit) => (bit - first) * (bit - last) <= 0).map((bit) => {
    const place = Math.abs(bit - last);
    return { name: `${name}[${bit}]`, signal: `${id} ${place}`, variable, place, onRequest: true };
  });
  return [whole, ...asked];
}

function chooseLines(file: CaptureFile, { variables }: Header, names: readonly string[]): Line[] {
  const bits = names.flatMap((name) => /\[(-?\d+)\]$/.exec(name)?.[1] ?? []).map(Number);
  const chosen = choose(file, variables.flatMap((v) => linesOf(v, [...new Set(bits)])), names);
  for (const { name, variable } of chosen) {
    if (name !== variable.name || variable.width === 1 || isReal(variable)) continue;
    throw file.refuse(
      `${quoted(name)} is ${variable.width} bits wide\n` +
        `Choose one bit, as in --channel "${name}[${variable.range[1]}]".`,
    );
  }
  return chosen;
}

function listenersOf(lines: Line[], listen: (line: Line) => ValueListener) {
  const listeners = new Map<string, ValueListener[]>();
  for (const line of lines) {
    const { id } = line.variable;
    if (!listeners.has(id)) listeners.set(id, []);
    listeners.get(id)!.push(listen(line));
  }
  return listeners;
}

/** Vivado's logic analyser does not know its clock. It adds these variables to a design's. */
function isFromIla({ variables, ticksPerSecond }: Header): boolean {
  return ticksPerSecond === 1e12 &&
    ["._TRIGGER", "._WINDOW"].every((added) => variables.some(({ name }) => name.endsWith(added)));
}

/** Thrown to leave the first pass where there is no real variable whose range it must find. */
class NothingToSurvey extends Error {}

async function surveyReals(file: CaptureFile, request: ReadRequest) {
  const ranges = new Map<string, ValueRange>();
  if (request.channels.length === 0 || request.thresholds) return ranges;
  await parseVcd(file, (header) => {
    const reals = chooseLines(file, header, request.channels).filter((l) => isReal(l.variable));
    if (reals.length === 0) throw new NothingToSurvey();
    return listenersOf(reals, ({ name }) => {
      const range = new ValueRange();
      ranges.set(name, range);
      return (_, value) => range.add(Number(value));
    });
  }).catch((error) => {
    if (!(error instanceof NothingToSurvey)) throw error;
  });
  return ranges;
}

export const readVcd: Reader = async (file, request) => {
  const ranges = await surveyReals(file, request);
  const sinks: LastWins[] = [];
  let ticksPerSecond = 0;
  let sampleRate: number | undefined;
  let timeBase = "";
  const analog: AnalogLine[] = [];
  const { start, end, unendedLine } = await parseVcd(file, (header) => {
    const timescale = isFromIla(header) ? undefined : header.ticksPerSecond;
    ticksPerSecond = timescale ?? request.sampleRate ?? 0;
    if (!ticksPerSecond) {
      const why = header.ticksPerSecond
        ? "Vivado's ILA calls each sample 1 ps"
        : "it has no $timescale";
      throw missingTimeBase(file, why);
    }
    if (timescale) noteUnusedRate(request);
    sampleRate = parseRate(/^Acquisition with .* at (.*)/.exec(header.comment)?.[1] ?? "");
    timeBase = timescale ? "the file's timescale" : describeRate(request, ticksPerSecond);
    return listenersOf(chooseLines(file, header, request.channels), ({ name, variable, place }) => {
      const thresholds = isReal(variable)
        ? request.thresholds ?? ranges.get(name)?.thresholds()
        : undefined;
      const sink = new LastWins(request.sinkFor(name, ticksPerSecond, thresholds));
      sinks.push(sink);
      if (!thresholds) return (time, value) => sink.change(time, levelAt(value, place));
      const line = new AnalogLine(name, thresholds, sink);
      analog.push(line);
      return (time, value) => line.sample(time, Number(value));
    });
  });
  for (const sink of sinks) sink.flush();
  if (unendedLine) request.note(`No line break ends line ${unendedLine}: the file may be cut off.`);
  analog.flatMap((line) => line.doubts(false)).forEach(request.note);
  const step = Math.max(1, ticksPerSecond / (sampleRate ?? Infinity));
  return { ticksPerSecond, start, end, step, sampleRate, timeBase };
};
