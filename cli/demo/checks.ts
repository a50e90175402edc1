// The measurements that `demo` and `dashboard` make.
import { OUR_FIRMWARE } from "../../hw/firmata/protocol.ts";
import { benchmarkLink } from "../../hw/link_bench/benchmark.ts";
import { measureLinearity } from "../../hw/pwm_bench/linearity.ts";
import { CPU_HZ } from "../../hw/uno_clock.ts";
import type { Bench } from "../../runner/bench.ts";
import { LAMP_PIN } from "./wiring.ts";

/** Timer 0 divides 16 MHz by 64, and counts 256 steps. */
const UNO_PWM_HZ = CPU_HZ / 64 / 256;

/** It has the port to itself, so no board may be open. */
export async function checkLink(bench: Bench): Promise<void> {
  const link = await bench.link();
  const pings = await benchmarkLink(link, { mode: "latency", duration: "1s" });
  // StandardFirmata has no echo.
  if (pings.farEnd === OUR_FIRMWARE) {
    const { bytesPerSecond, lineLimit, lost, corrupted, extra } = await benchmarkLink(link, {
      duration: "2s",
    });
    const min = lineLimit === null ? undefined : Math.ceil(lineLimit * 0.95);
    bench.measure("link throughput", bytesPerSecond, { min, unit: "B/s" });
    bench.measure("damaged bytes", lost + corrupted + extra, { max: 0 });
  }
  bench.measure("round trip", pings.latency!.p50 * 1000, { max: 10, unit: "ms" });
  await link.close();
}

/** It takes the lamp's pin, so it comes before the wiring. */
export async function checkPwm(bench: Bench): Promise<void> {
  const sweep = await measureLinearity(await bench.board(), { pin: LAMP_PIN, steps: 10 });
  bench.measure("PWM frequency", sweep.frequency, { near: UNO_PWM_HZ, within: "1%", unit: "Hz" });
  // One step of an 8-bit timer is 0.4%.
  bench.measure("PWM duty error", sweep.maxError * 100, { max: 0.5, unit: "%" });
}
