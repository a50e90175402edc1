import type { Core } from "./core.ts";

type Bit = readonly [register: number, mask: number];

/** An interrupt that asks to be served while its flag and its enable bit are both set. */
export class Interrupt {
  /** Called as the flag goes up. The ADC starts a conversion by it. */
  onRaised: (() => void) | undefined;
  #wasRaised = false;

  /** Entering the handler clears the flag, unless the flag `shows` a state, such as a full buffer. */
  constructor(
    private readonly core: Core,
    private readonly vector: number,
    private readonly flag: Bit,
    private readonly enable: Bit,
    { shows = false } = {},
  ) {
    if (!shows) core.onEnter(vector, () => this.set(false));
  }

  get enabled(): boolean {
    return (this.core.data[this.enable[0]] & this.enable[1]) !== 0;
  }

  get raised(): boolean {
    return (this.core.data[this.flag[0]] & this.flag[1]) !== 0;
  }

  set(raised: boolean): void {
    const { data } = this.core;
    const [register, mask] = this.flag;
    data[register] = raised ? data[register] | mask : data[register] & ~mask;
    this.update();
  }

  /** Firmware clears a flag by writing a one to it. */
  acknowledge(written: number): void {
    if (written & this.flag[1]) this.set(false);
  }

  /** To be called when the enable bit may have changed. */
  update(): void {
    const { raised } = this, rose = raised && !this.#wasRaised;
    this.#wasRaised = raised;
    this.core.request(this.vector, raised && this.enabled);
    if (rose) this.onRaised?.();
  }
}
