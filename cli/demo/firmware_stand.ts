import { plain } from "../../base/text.ts";
import type { Task } from "../../components/live/state.ts";
import { ssd1306 } from "../../hw/emulator/parts/ssd1306.ts";
import type { Bench } from "../../runner/bench.ts";
import { runScenario, type ScenarioResult, type Watcher } from "../../runner/run_scenario.ts";

const DISPLAY_ADDRESS = 0x3c;

/** The file of a device `uno:FILE`, unless it answers as a Firmata board, which a game can drive. */
export async function ownFirmwareOf(device: string): Promise<string | undefined> {
  if (!device.startsWith("uno:")) return undefined;
  const probe = { name: "probe", body: (bench: Bench) => bench.board() };
  const { error } = await runScenario(probe, { seed: 0, device });
  return error ? device.slice("uno:".length) : undefined;
}

/** Runs a firmware for a person to try. The page can start it again from its file. */
export class FirmwareStand {
  readonly offered: readonly Task[] = ["firmware"];
  #restart = Promise.withResolvers<void>();
  #hasLoaded = false;

  /** `displayHeight` puts an SSD1306 on the I²C bus. */
  constructor(private readonly file: string, private readonly displayHeight?: 32 | 64) {}

  start(): void {
    this.#restart.resolve();
  }

  /** Runs until the signal. If the file cannot be loaded at the start, it returns that result. */
  async run(watcher: Watcher, signal: AbortSignal): Promise<ScenarioResult | undefined> {
    signal.addEventListener("abort", () => this.start());
    while (!signal.aborted) {
      this.#restart = Promise.withResolvers();
      const result = await runScenario(
        { name: this.file, body: (bench) => this.#runOnce(bench) },
        { seed: 0, device: `uno:${this.file}`, realTime: true, watcher, signal },
      );
      if (signal.aborted) break;
      if (!this.#hasLoaded) return result;
      if (result.error) console.error(plain(result.error.message, { keepLines: true }));
      await this.#restart.promise;
    }
  }

  async #runOnce(bench: Bench): Promise<void> {
    const uno = await bench.firmware(this.file);
    this.#hasLoaded = true;
    if (this.displayHeight) uno.i2c(DISPLAY_ADDRESS, ssd1306({ height: this.displayHeight }));
    const untilCrash = async () => {
      for (;;) await uno.sleep("60s");
    };
    await Promise.race([this.#restart.promise, untilCrash()]);
  }
}
