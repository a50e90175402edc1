// What a report file must hold. Objects are loose: a later release may add fields to a version.
import * as v from "valibot";
import { type DocumentKind, exactNumber } from "./document.ts";
import { MAX_REPORT_BYTES, type Report, REPORT_FORMAT, REPORT_VERSION } from "./report.ts";

export const clock = v.picklist(["wall", "emulated"]);
const better = v.picklist(["higher", "lower", "nearer"]);
export const outcome = v.picklist(["passed", "failed", "error"]);
export const fault = v.picklist(["check", "input", "device", "script"]);
export const params = v.record(v.string(), v.union([v.string(), v.number(), v.boolean()]));
export const versions = v.looseObject({
  gridbench: v.string(),
  deno: v.string(),
  platform: v.string(),
});
const texts = v.array(v.string());

const measurement = v.looseObject({
  name: v.string(),
  value: exactNumber,
  unit: v.string(),
  min: v.optional(exactNumber),
  max: v.optional(exactNumber),
  near: v.optional(exactNumber),
  better: v.optional(better),
  passed: v.boolean(),
  clock: v.optional(clock),
});

const bins = v.array(v.looseObject({ from: exactNumber, to: exactNumber, count: v.number() }));

const timeline = v.looseObject({
  start: v.number(),
  end: v.number(),
  lanes: v.array(v.looseObject({ name: v.string(), columns: v.string() })),
});

const seeds = v.looseObject({
  variant: v.string(),
  passInterval: v.tuple([v.number(), v.number()]),
  spreads: v.array(v.looseObject({
    name: v.string(),
    unit: v.string(),
    quantiles: v.tuple([exactNumber, exactNumber, exactNumber, exactNumber, exactNumber]),
    histogram: bins,
  })),
  failures: v.optional(v.looseObject({
    count: v.number(),
    first: v.array(v.number()),
    reason: v.string(),
    reproduce: v.string(),
  })),
});

const firmware = v.looseObject({
  device: v.string(),
  start: v.number(),
  end: v.number(),
  serial: v.array(
    v.looseObject({ time: v.number(), from: v.picklist(["firmware", "script"]), text: v.string() }),
  ),
  timelines: v.optional(v.array(timeline)),
  vcd: v.optional(v.string()),
  crash: v.optional(v.looseObject({
    cause: v.picklist(["stack overflow", "invalid opcode", "blank flash", "unhandled interrupt"]),
    address: v.number(),
    function: v.optional(v.string()),
    time: v.number(),
    message: v.string(),
  })),
});

const failure = v.looseObject({
  messages: texts,
  screen: v.optional(v.string()),
  reproduce: v.string(),
  recording: v.optional(v.string()),
  firmware: v.optional(v.array(firmware)),
  snapshot: v.optional(
    v.looseObject({ name: v.string(), expected: v.string(), actual: v.string() }),
  ),
});

const series = v.looseObject({
  settings: v.record(v.string(), v.number()),
  intervals: v.array(
    v.looseObject({ start: v.number(), end: v.number(), bytesPerSecond: v.number() }),
  ),
  histogram: v.optional(bins),
});

const scenario = v.looseObject({
  name: v.string(),
  outcome,
  seed: exactNumber,
  file: v.optional(v.string()),
  device: v.optional(v.string()),
  clock: v.optional(clock),
  params: v.optional(params),
  seconds: v.optional(v.number()),
  measurements: v.array(measurement),
  warnings: texts,
  series: v.optional(series),
  waveform: v.optional(v.looseObject({ timeline: v.optional(timeline), periods: bins })),
  seeds: v.optional(seeds),
  error: v.optional(v.looseObject({ fault, message: v.string(), at: texts })),
  failure: v.optional(failure),
});

export const REPORT: DocumentKind<Report> = {
  noun: "report",
  format: REPORT_FORMAT,
  version: REPORT_VERSION,
  limitBytes: MAX_REPORT_BYTES,
  origin: "Use a file from .gridbench/reports/, or write one with --report-file.",
  schema: v.looseObject({
    format: v.literal(REPORT_FORMAT),
    version: v.literal(REPORT_VERSION),
    id: v.string(),
    command: v.string(),
    createdAt: v.pipe(v.string(), v.isoTimestamp()),
    device: v.nullable(v.string()),
    clock: v.nullable(clock),
    seed: v.nullable(v.number()),
    versions,
    commit: v.nullable(v.string()),
    interrupted: v.boolean(),
    failedElsewhere: v.optional(v.boolean()),
    scenarios: v.array(scenario),
  }),
};
