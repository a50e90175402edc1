// What a failed scenario keeps of a firmware, and how that is printed.
import { indent, plain } from "../../base/text.ts";
import type { Crash } from "../../hw/emulator/crash.ts";
import type { Firmware } from "../../hw/emulator/harness/firmware.ts";
import { formatLine, type SerialLine } from "../../hw/emulator/harness/transcript.ts";
import { toVcd } from "../../hw/signals/waveform/to_vcd.ts";
import { paint } from "../../terminal/style.ts";
import { RECORDINGS_FOLDER } from "../reports/folders.ts";
import { type Timeline, timelinesOf } from "../reports/pictures.ts";

const KEPT_LINES = 200, PRINTED_LINES = 10;

/** One firmware's last doings. Times are seconds on the emulated clock. */
export interface FirmwareFailure {
  /** Such as "uno:build/fan.elf". */
  readonly device: string;
  /** When it was powered on, which is the VCD's time 0. */
  readonly start: number;
  /** When the scenario ended. */
  readonly end: number;
  /** The last 200 lines, in both directions. */
  readonly serial: readonly SerialLine[];
  /** A picture of the pins: the whole run, and a close-up of its end where that shows more. */
  readonly timelines?: readonly Timeline[];
  /** A file name in `.gridbench/recordings/`. It holds the pins that ever moved or were high. */
  readonly vcd?: string;
  /** What stopped the processor, if anything did. */
  readonly crash?: Crash;
}

/** `keep` saves a VCD's text, and gives its name. */
export async function describeFirmware(
  firmware: Firmware,
  keep: (vcd: () => string) => Promise<string | undefined>,
): Promise<FirmwareFailure> {
  const history = firmware.history(), { start, end } = history;
  const channels = history.channels.filter(({ initial, edges }) => initial || edges.length > 0);
  return {
    device: firmware.name,
    start,
    end,
    serial: firmware.serial.transcript.slice(-KEPT_LINES),
    timelines: timelinesOf({ ...history, channels }),
    vcd: await keep(() => toVcd({ ...history, channels })),
    crash: firmware.crash,
  };
}

/** `error` is the scenario's own message, which may already tell of the crash. */
export function formatFirmware(all: readonly FirmwareFailure[], error = ""): string[] {
  return all.flatMap(({ device, serial, vcd, crash }) => {
    const title = (text: string) =>
      paint("bold", `${text}${all.length > 1 ? ` of ${plain(device)}` : ""}:`);
    const lines = serial.slice(-PRINTED_LINES).map((line) => formatLine(line, true));
    return [
      ...crash && !error.includes(crash.message)
        ? [`${title("crash")} ${plain(crash.message, { keepLines: true })}`]
        : [],
      ...lines.length > 0 ? [`${title("last serial lines")}\n${indent(lines.join("\n"))}`] : [],
      ...vcd ? [`${title("pins")} ${plain(`${RECORDINGS_FOLDER}/${vcd}`)}`] : [],
    ];
  });
}
