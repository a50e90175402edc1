import type { EmulatedLink } from "../hw/emulator/emulated_link.ts";
import type { RunningChip } from "../hw/emulator/running_chip.ts";
import type { Link } from "../hw/links/link.ts";

/** The emulated boards of one bench. They share one time, and none crashes unnoticed. */
export class EmulatedChips {
  readonly #chips: RunningChip[] = [];

  constructor(private readonly warn: (warning: string) => void) {}

  /** Takes in a link that has just been opened, if it leads to an emulated board. */
  add(link: Link): void {
    if (!("chip" in link)) return;
    const { chip } = link as EmulatedLink;
    const other = this.#open.find(({ clock }) => clock.realTime === chip.clock.realTime);
    if (other) chip.join(other);
    chip.uno.warnings.listen((warning) => this.warn(`${chip.name}: ${warning}`));
    this.#chips.push(chip);
  }

  /** Whether any is still running. */
  get any(): boolean {
    return this.#open.length > 0;
  }

  /** Runs every board for a time. A crash ends the wait, unless the script has heard of it. */
  async sleep(seconds: number): Promise<void> {
    this.check();
    const chips = this.#open, stops: (() => void)[] = [];
    const ends = chips.map((chip) =>
      new Promise<void>((end, fail) => {
        stops.push(chip.clock.after(seconds, end));
        stops.push(chip.interruptions.listen(() => chip.closed ? end() : fail()));
      })
    );
    await Promise.all(ends).catch(() => {});
    for (const stop of stops) stop();
    this.check();
  }

  /** Throws a crash that no call of the script has thrown yet. */
  check(): void {
    for (const chip of this.#chips) chip.checkUntold();
  }

  get #open(): RunningChip[] {
    return this.#chips.filter(({ closed }) => !closed);
  }
}
