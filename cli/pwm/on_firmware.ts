// `pwm --listen` on the emulated Uno: what any firmware does with a pin by itself.
import { UsageError } from "../../base/errors.ts";
import { sleep } from "../../hw/links/clock.ts";
import { openLink } from "../../hw/open_link.ts";
import type { Watching } from "../../hw/signals/captures/capture_file.ts";
import { analyseChannels } from "../../hw/signals/waveform/analyse_trace.ts";
import { CPU_HZ } from "../../hw/uno_clock.ts";
import { unescapeBytes } from "../escapes.ts";
import { formatChannels } from "../print/pwm_report.ts";
import type { PwmOptions } from "./options.ts";
import { type Outcome, timingEntry } from "./outcome.ts";

export async function listenToFirmware(
  device: string,
  options: PwmOptions,
  { signal }: Required<Watching>,
): Promise<Outcome> {
  const { pin = 9, duration = 1, baud, send } = options;
  const link = await openLink(device, baud ? { baud } : {}), { probe, clock } = link;
  try {
    if (!probe) throw new UsageError(`Cannot listen to a pin of ${device}: it is not emulated`);
    if (send !== undefined) await link.write(unescapeBytes(send));
    const edges: number[] = [], initial = probe.level(pin), resolution = 1 / CPU_HZ;
    probe.watch(pin, (time) => edges.push(time));
    await sleep(clock, duration, signal);
    const channels = [{ name: `pin ${pin}`, initial, edges }];
    const trace = { clock: clock.kind, resolution, start: 0, end: duration, channels };
    const [channel] = analyseChannels(trace, { glitch: options.glitch });
    return {
      document: { device, pin, clock: clock.kind, channels: [channel.timing] },
      title: `${device}, pin ${pin}, emulated clock`,
      text: () => formatChannels([channel], true),
      notes: [],
      clock: clock.kind,
      entries: [timingEntry(channel.timing, options)],
    };
  } finally {
    await link.close();
  }
}
