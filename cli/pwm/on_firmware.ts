// `pwm --listen` on the emulated Uno: what any firmware does with a pin by itself.
import { UsageError } from "../../base/errors.ts";
import type { EmulatedLink } from "../../hw/emulator/emulated_link.ts";
import { openFirmwareLink } from "../../hw/emulator/harness/open_firmware.ts";
import { FirmwareSerial } from "../../hw/emulator/harness/serial.ts";
import { tracePins } from "../../hw/emulator/harness/trace_pins.ts";
import { checkedPin } from "../../hw/emulator/uno.ts";
import { isEmulated } from "../../hw/links/device_name.ts";
import type { Watching } from "../../hw/signals/captures/capture_file.ts";
import { analyseChannels } from "../../hw/signals/waveform/analyse_trace.ts";
import { unescapeBytes } from "../escapes.ts";
import { formatChannels, seconds } from "../print/pwm_report.ts";
import type { PwmOptions } from "./options.ts";
import { type Outcome, timingEntry } from "./outcome.ts";
import { exportAndPlot } from "./over_time.ts";

/** As long as a host waits for a real Uno, which throws away what comes while it starts. */
const BOOT_SECONDS = 2;
const FIRST_EDGE_SECONDS = 5;
/** A pin that is already moving gets this long to take up a new setting. */
const SETTLE_SECONDS = 0.05;

/** Runs up to the pin's next edge, and returns whether there was one. */
async function awaitEdge({ chip }: EmulatedLink, pin: number, limit: number, signal: AbortSignal) {
  const listen = (finish: (seen: true) => void) => chip.uno.watch(pin, () => finish(true));
  return await chip.until(limit, listen, signal) ?? false;
}

/** Sends the text to a firmware that has started. */
async function sendText(link: EmulatedLink, bytes: Uint8Array, pin: number, signal: AbortSignal) {
  const { chip } = link;
  await chip.until(BOOT_SECONDS - SETTLE_SECONDS, undefined, signal);
  const { channels } = await tracePins(chip, [pin], SETTLE_SECONDS, { signal });
  await link.write(bytes);
  if (channels[0].edges.length === 0) return;
  while (link.backlog > 0 && !signal.aborted) await chip.until(1e-3, undefined, signal);
  await chip.until(SETTLE_SECONDS, undefined, signal);
}

export async function listenToFirmware(
  device: string,
  options: PwmOptions,
  { signal, onProgress }: Required<Watching>,
): Promise<Outcome> {
  if (!isEmulated(device)) {
    throw new UsageError(`Cannot listen to a pin of ${device}: it is not emulated`);
  }
  const { duration = 1, baud, send, glitch } = options;
  const pin = checkedPin(options.pin ?? 9, "watch");
  const bytes = send === undefined ? undefined : unescapeBytes(send);
  const file = device === "uno" ? undefined : device.slice("uno:".length);
  const link = await openFirmwareLink(file, {}, false), { chip, clock } = link;
  const serial = new FirmwareSerial(link), notes: string[] = [];
  chip.uno.warnings.listen((warning) => notes.push(warning));
  try {
    if (baud) await link.configure({ baud, dataBits: 8, parity: "none", stopBits: 1 });
    if (bytes) await sendText(link, bytes, pin, signal);
    const moved = await awaitEdge(link, pin, FIRST_EDGE_SECONDS, signal), start = clock.now();
    clock.afterSlice = () => onProgress((clock.now() - start) / duration);
    const traced = await tracePins(chip, [pin], duration, { signal });
    signal.throwIfAborted();
    // The edge that was waited for belongs to the trace.
    const [{ name, initial, edges }] = traced.channels;
    const whole = { name, initial: !initial, edges: [start, ...edges] };
    const trace = moved
      ? { ...traced, start: start - traced.resolution, channels: [whole] }
      : traced;
    const plots = exportAndPlot(trace, options);
    if (!moved && edges.length === 0) {
      const role = chip.uno.pins.isOutput(pin) ? "an output" : "an input";
      notes.push(`Pin ${pin} is ${role}, and did not move. ${serial.summary()}`);
    }
    const [channel] = analyseChannels(trace, { glitch }), { resolution } = trace;
    const channels = [channel.timing];
    return {
      document: {
        device,
        mode: "listen",
        pin,
        clock: clock.kind,
        resolution,
        start,
        duration,
        channels,
        notes,
      },
      title: `${device}, pin ${pin}, emulated clock: exact edges for ${seconds(duration)}, ` +
        `from ${seconds(start)} after power-on`,
      text: () => formatChannels([channel], true, plots),
      notes,
      clock: clock.kind,
      trace,
      entries: [timingEntry(channel.timing, options, channel.sketch)],
    };
  } finally {
    await link.close();
  }
}
