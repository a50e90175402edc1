import { UsageError } from "../../base/errors.ts";
import type { ClockKind } from "../links/clock.ts";
import type { BulkDevice, FoundDevice, UsbSpeed } from "./device.ts";
import { busLimit, diagnose, haltMessage } from "./diagnoses.ts";
import { toUsbSettings, type UsbBenchOptions, type UsbSettings } from "./options.ts";
import { findUsbDevices } from "./ports.ts";
import { type Outcome, Runner, type UsbRun } from "./runs.ts";
import { chooseDevice, chooseRoute, type Route, toUsbId } from "./selection.ts";

/** What the USB benchmark found. Times are in seconds. */
export interface UsbResult {
  /** Such as "1d6b:0104". */
  readonly device: string;
  /** The product's name, where the device gives one. */
  readonly name: string | null;
  /** As the system reports it; null where it does not. */
  readonly speed: UsbSpeed | null;
  /** The most bytes a second that bulk transfers can carry at that speed, where it is known. */
  readonly busLimit: number | null;
  /** The clock that timed the runs. */
  readonly clock: ClockKind;
  /** The number of the interface that was used. */
  readonly interface: number;
  /** Bytes a transfer. */
  readonly size: number;
  /** Transfers in flight. */
  readonly depth: number;
  /** In the order that they ran. */
  readonly runs: UsbRun[];
  /** What was seen to be wrong, and what may cause it. */
  readonly notes: string[];
  /** "silent" is a timeout, and "failed" a stall or an error on the bus. */
  readonly ended: "complete" | "interrupted" | "disconnected" | "silent" | "failed";
  /** What the device did to end a run early. The figures cover the time until then. */
  readonly error?: string;
}

const ENDINGS: Record<string, UsbResult["ended"]> = {
  unplugged: "disconnected",
  timeout: "silent",
};
const DEFAULT_DEPTH = 4, DEFAULT_SIZE = 65_536, FULL_SPEED_SIZE = 4096;
/** Linux gives all of usbfs 16 MiB, and loop mode has two queues. */
const MOST_IN_FLIGHT = 4 * 2 ** 20;

async function runAll(runner: Runner, route: Route, settings: UsbSettings): Promise<Outcome[]> {
  const { mode, pattern, signal } = settings;
  if (mode === "loop") return [await runner.loop(route.out!, route.in!)];
  const first = route.in && mode !== "out" ? await runner.receive(route.in) : undefined;
  const outcomes = first ? [first] : [];
  if (route.out && mode !== "in" && first?.halt?.why !== "unplugged" && !signal?.aborted) {
    const seen = pattern === "auto" || pattern === "none" ? first?.run.pattern : pattern;
    outcomes.push(
      await runner.send(route.out, seen === "mod63" || seen === "mod256" ? seen : "zeros"),
    );
  }
  return outcomes;
}

function queueFor(
  device: BulkDevice,
  speed: UsbSpeed | null,
  settings: UsbSettings,
): { size: number; depth: number } {
  const size = settings.size ?? (speed === "full" ? FULL_SPEED_SIZE : DEFAULT_SIZE);
  const depth = settings.depth ?? Math.min(DEFAULT_DEPTH, device.deepestQueue);
  if (depth > device.deepestQueue) {
    throw new UsageError(
      `Cannot queue ${depth} transfers: only Linux can\nDrop --depth, and raise --size instead.`,
    );
  }
  if (size * depth > MOST_IN_FLIGHT) {
    throw new UsageError(
      `Cannot queue ${depth} transfers of ${size} bytes: the limit is 4 MiB in all\n` +
        "Lower --size or --depth.",
    );
  }
  return { size, depth };
}

function endingOf(
  id: string,
  outcomes: Outcome[],
  { signal, timeout }: UsbSettings,
): Pick<UsbResult, "ended" | "error"> {
  // After an abort, a short wait for the last transfers is no fault of the device's.
  const halts = outcomes.flatMap(({ halt }) => halt ?? [])
    .filter(({ why }) => !(signal?.aborted && why === "timeout"));
  if (halts.length === 0) return { ended: signal?.aborted ? "interrupted" : "complete" };
  const error = halts.map((halt) => haltMessage(id, halt, timeout)).join("\n");
  return { ended: ENDINGS[halts[0].why] ?? "failed", error };
}

/** `benchmarkUsb`, which gives the result also where the device cut the run short. */
export async function measureUsb(
  idText: string,
  options: UsbBenchOptions = {},
  find: () => Promise<FoundDevice[]> = findUsbDevices,
): Promise<UsbResult> {
  const id = toUsbId(idText), settings = toUsbSettings(options);
  const { info: { name, speed }, open } = chooseDevice(await find(), id, settings.serialNumber);
  const device = await open(settings.timeout);
  try {
    const route = chooseRoute(id, device.interfaces, settings);
    const { size, depth } = queueFor(device, speed, settings);
    await device.claim(route.setting, settings.detach ?? false);
    const outcomes = await runAll(
      new Runner(device, { ...settings, size, depth }),
      route,
      settings,
    );
    const runs = outcomes.map(({ run }) => run);
    const patternWanted = settings.pattern !== "none";
    return {
      device: id,
      name,
      speed,
      busLimit: busLimit(speed),
      clock: device.clock.kind,
      interface: route.setting.number,
      size,
      depth,
      ...endingOf(id, outcomes, settings),
      runs,
      notes: diagnose(runs, { speed, bytesInFlight: size * depth, patternWanted }),
    };
  } finally {
    await device.close();
  }
}
