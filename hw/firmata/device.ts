import type { Link } from "../links/link.ts";
import type { FirmataClient } from "./client.ts";
import { Command, OUR_FIRMWARE, Sysex, sysex, toGroups } from "./protocol.ts";

/** A board that has said what it is. It words the messages that differ between firmwares. */
export class FirmataDevice {
  /** Whether it runs our firmware. */
  readonly ours: boolean;
  /** For each port that has been read, a bit for each of its pins' levels. */
  readonly portLevels: number[] = [];

  constructor(
    readonly client: FirmataClient,
    /** The sketch's name. */
    readonly firmware: string,
    /** For each pin, the resolution in bits of each mode that it has. */
    readonly pins: readonly ReadonlyMap<number, number>[],
    /** For each pin, its analog channel if it has one. Undefined where the firmware gives no map. */
    readonly analogChannels: readonly (number | undefined)[] | undefined,
  ) {
    this.ours = firmware === OUR_FIRMWARE;
  }

  get link(): Link {
    return this.client.link;
  }

  /** It must go through `onWire`. */
  digitalWrite(pin: number, high: boolean): number[] {
    return [Command.digitalPin, pin, +high];
  }

  /**
   * The bytes of a message that leaves now. Other firmware gets a pin's whole port, as before
   * protocol 2.5 it knows no other way. Worded any earlier, that could undo a neighbour's change.
   */
  onWire(message: readonly number[]): readonly number[] {
    const [command, pin, high] = message;
    if (this.ours || command !== Command.digitalPin) return message;
    const port = pin >> 3, mask = 1 << (pin & 7);
    const levels = this.portLevels[port] = this.portLevels[port] & ~mask | (high ? mask : 0);
    return [Command.digitalPort + port, ...toGroups(levels, 2)];
  }

  analogWrite(pin: number, value: number): number[] {
    return pin < 16 && value < 2 ** 14
      ? [Command.analog + pin, ...toGroups(value, 2)]
      : sysex(Sysex.extendedAnalog, pin, ...toGroups(value, 3));
  }
}
