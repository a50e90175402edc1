import { checkIs } from "../base/checks.ts";
import { type Duration, toCount, toSeconds } from "../base/units.ts";
import type { AdalightChannel } from "../hw/channels/adalight.ts";
import type { LedsOptions } from "../hw/channels/leds.ts";
import type { Bench as WholeBench } from "./bench.ts";
import type { Bench } from "./script_bench.ts";

/** What `adalight` takes: the LEDs' layout, and how their device is opened. */
export interface AdalightOptions extends LedsOptions {
  /** 115,200 by default. */
  readonly baud?: number | string;
  /** The longest wait for the device's greeting, since opening a port resets it: "3s". */
  readonly boot?: Duration;
}

/** Opens LEDs behind a serial device that takes Adalight frames. They go dark with the scenario. */
export async function adalight(
  bench: Bench,
  device: string,
  settings: AdalightOptions,
): Promise<AdalightChannel> {
  checkIs("a bench", bench, "link", "scenario");
  // What is no object has no width, and is refused for that.
  const { baud = 115_200, boot = "3s", ...options }: AdalightOptions = Object(settings);
  const { AdalightChannel } = await import("../hw/channels/adalight.ts");
  const bootSeconds = toSeconds(boot);
  const link = await bench.link(device, { baud: toCount(baud, "a baud rate") });
  const leds = new AdalightChannel(link, options);
  bench.defer(() => leds.close());
  (bench as WholeBench).events.emit("channel", leds);
  await link.read(bootSeconds);
  return leds;
}
