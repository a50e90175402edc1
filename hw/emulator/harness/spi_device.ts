import { checkWhole } from "../../../base/checks.ts";
import { MISO, MOSI, SCK, spiSettings } from "../chip/spi.ts";
import type { RunningChip } from "../running_chip.ts";
import { checkDevice, toByte } from "./i2c_bus.ts";

/** A device on pins 11 to 13, which listens while its select pin is low. */
export interface SpiDevice {
  /** Gets the bytes of one transfer, as the select pin rises. */
  write?(bytes: Uint8Array): void;
  /**
   * Gives the next byte to send, from those received so far in this transfer. In modes 0 and 2 a
   * byte must be ready before its clock, so it is also asked for one after the last.
   */
  read?(received: readonly number[]): number;
  /** From 0 to 3. By default it is the firmware's own, or 0 where the firmware bit-bangs. */
  readonly mode?: number;
  /** By default the bit order is the firmware's own too. */
  readonly lsbFirst?: boolean;
}

/** Follows the edges for one device. Returns the function that takes it off the bus. */
export function addSpiDevice(chip: RunningChip, select: number, device: SpiDevice): () => void {
  checkDevice("SPI", device);
  if (device.mode !== undefined) checkWhole("an SPI mode", device.mode, 0, 3);
  const { uno, uno: { core, pins } } = chip;
  let received: number[] | undefined, sending: number | undefined, heard = 0, bits = 0;
  const mode = () => device.mode ?? spiSettings(core)?.mode ?? 0;
  const place = () => (device.lsbFirst ?? spiSettings(core)?.lsbFirst) ? bits : 7 - bits;
  const read = chip.guarded(() =>
    toByte(device.read!(received!), `the SPI device on pin ${select}`)
  );
  const present = () => {
    if (!device.read) return;
    sending ??= read() ?? 0xff;
    uno.setInput(MISO, (sending >> place() & 1) === 1);
  };

  const onSelect = (high: boolean) => {
    const ended = received;
    received = high ? undefined : [];
    sending = undefined;
    heard = bits = 0;
    if (!high) return void (mode() & 1 || present());
    if (device.read) pins.hold(MISO, undefined);
    if (ended?.length) chip.guarded(() => device.write?.(Uint8Array.from(ended)))();
  };
  const onClock = (high: boolean) => {
    if (!received) return;
    if (high !== (mode() === 0 || mode() === 3)) return present();
    heard |= +pins.level(MOSI) << place();
    if (++bits < 8) return;
    received.push(heard);
    sending = undefined;
    heard = bits = 0;
  };

  // As on most breakout boards, a resistor keeps it deselected until the firmware takes the pin.
  pins.pull(select, true);
  if (!pins.level(select)) onSelect(false);
  const stops = [pins.watch(select, onSelect), pins.watch(SCK, onClock)];
  return () => {
    for (const stop of stops) stop();
    if (received && device.read) pins.hold(MISO, undefined);
  };
}
