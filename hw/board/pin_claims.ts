import { UsageError } from "../../base/errors.ts";
import { EXTENSION, LOCATE, MOST_ON_BOARD, type Part, type PinUse } from "../channels/part.ts";
import { hasKnownTimers, pwmTimerUse, type TimerUse } from "../channels/timers.ts";
import type { FirmataDevice } from "../firmata/device.ts";
import { flashingAdvice } from "../firmata/flashing.ts";
import { PinMode } from "../firmata/protocol.ts";

const MODE_NAMES: Record<number, string> = {
  [PinMode.input]: "input",
  [PinMode.output]: "output",
  [PinMode.analog]: "analog input",
  [PinMode.pwm]: "PWM",
  [PinMode.servo]: "servo",
};

const titleOf = ({ kind, name }: Part) => `${kind} "${name}"`;

/** Which channel or input holds which pin and timer, and whether the board can give them. */
export class PinClaims {
  /** In the order of their claims: of two that clash, the later is refused. */
  readonly #holders = new Set<Part>();
  readonly #lostTimers: { part: Part; timer: TimerUse }[] = [];

  /** Without a device, what depends on the board is left for a later `check`. */
  claim(part: Part, device: FirmataDevice | undefined): void {
    this.check(part, device);
    this.#holders.add(part);
  }

  release(part: Part): void {
    this.#holders.delete(part);
  }

  /** Keeps a part's timers taken: other firmware does not give a servo's back to PWM. */
  keepTimers(part: Part): void {
    for (const { timer, mode } of part.pins) {
      if (timer && mode === PinMode.servo) this.#lostTimers.push({ part, timer });
    }
  }

  check(part: Part, device: FirmataDevice | undefined): void {
    if (device) part[LOCATE]?.(device);
    const all = [...this.#holders];
    const earlier = this.#holders.has(part) ? all.slice(0, all.indexOf(part)) : all;
    for (const use of part.pins) {
      const twice = part.pins.some((other) => other !== use && other.pin === use.pin);
      const holder = twice ? part : holderOf(use.pin, earlier);
      if (holder) {
        throw new UsageError(
          `Cannot use pin ${use.pin} twice: ${titleOf(holder)} has it\n` +
            `Choose another pin${twice ? "" : ", or free this one with board.remove"}.`,
        );
      }
    }
    if (!device) return;
    checkFirmware(part, earlier, device);
    for (const use of part.pins) this.#checkPin(part, use, earlier, device);
  }

  #checkPin(part: Part, use: PinUse, earlier: Part[], device: FirmataDevice): void {
    const { pin, mode } = use, { pins } = device;
    const rivalFor = (timer?: TimerUse) =>
      timer && hasKnownTimers(device) ? this.#timerRival(timer, [...earlier, part]) : undefined;
    const rival = rivalFor(use.timer);
    if (pins[pin]?.has(mode) && !rival) return;
    const what = rival && mode !== PinMode.pwm ? part.kind : MODE_NAMES[mode];
    const why = pin >= pins.length
      ? `the board's last pin is ${pins.length - 1}`
      : rival && pins[pin].has(mode)
      ? `${titleOf(rival)} holds its timer`
      : `the board has none there`;
    const free = [...pins.keys()].filter((other) =>
      pins[other].has(mode) && !holderOf(other, earlier) &&
      (other !== pin && !(mode === PinMode.pwm && rivalFor(pwmTimerUse(other))))
    );
    const advice = rival && mode !== PinMode.pwm
      ? `Move ${titleOf(rival)} to a pin of another timer: this needs timer ${use.timer!.timer}.`
      : `Free ${what} pins: ${free.join(", ") || "none"}.`;
    throw new UsageError(`Cannot use ${what} on pin ${pin}: ${why}\n${advice}`);
  }

  #timerRival(wanted: TimerUse, parts: Part[]): Part | undefined {
    const clashes = (timer?: TimerUse) => timer?.timer === wanted.timer && timer.use !== wanted.use;
    return parts.find(({ pins }) => pins.some(({ timer }) => clashes(timer))) ??
      this.#lostTimers.find(({ timer }) => clashes(timer))?.part;
  }
}

function holderOf(pin: number, parts: Part[]): Part | undefined {
  return parts.find(({ pins }) => pins.some((held) => held.pin === pin));
}

function checkFirmware(part: Part, earlier: Part[], device: FirmataDevice): void {
  if (!device.ours && part[EXTENSION]) throw needsOurFirmware(`use ${part[EXTENSION]}`, device);
  const most = part[MOST_ON_BOARD] ?? Infinity;
  if (device.ours && earlier.filter(({ kind }) => kind === part.kind).length >= most) {
    throw new UsageError(
      `Cannot add ${titleOf(part)}: the firmware has room for ${most} of its kind`,
    );
  }
}

export function needsOurFirmware(action: string, { link, firmware }: FirmataDevice): UsageError {
  return new UsageError(
    `Cannot ${action} on ${link.name}: it needs gridbench's firmware, and the board runs ` +
      `${firmware}\n${flashingAdvice(link.name)}`,
  );
}
