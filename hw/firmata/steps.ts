// A command for a board is a generator of steps, so it can be dropped between any two of them.
import { DeviceError } from "../../base/errors.ts";
import type { Query } from "./client.ts";
import type { FirmataDevice } from "./device.ts";
import { Command, fromGroups, PinMode, Sysex, sysex } from "./protocol.ts";

/** A message to send, a query whose answer `yield` gives, or seconds to wait. */
export type Step = readonly number[] | Query | { readonly hold: number };

export type Steps = Generator<Step, void, number[]>;

/** A pin's mode, and the value that was last written to it, as the firmware reports them. */
export function* readPin(pin: number): Generator<Step, { mode: number; state: number }, number[]> {
  const [, mode, ...state] = yield {
    ask: sysex(Sysex.pinStateQuery, pin),
    replyId: Sysex.pinStateReply,
  };
  return { mode, state: fromGroups(state) };
}

/** Firmata ignores what it cannot do, so the mode is read back, after the messages in `then`. */
export function* setMode(
  device: FirmataDevice,
  pin: number,
  mode: number,
  ...then: number[][]
): Steps {
  yield [Command.pinMode, pin, mode];
  for (const message of then) yield message;
  if ((yield* readPin(pin)).mode !== mode) {
    throw new DeviceError(`Cannot set up pin ${pin}: ${device.link.name} ignored its mode`);
  }
}

/** Makes a pin an output that has its safe level from the start, where the firmware allows. */
export function* setUpOutput(device: FirmataDevice, pin: number, safeHigh = false): Steps {
  const safe = device.digitalWrite(pin, safeHigh);
  if (device.ours) {
    yield sysex(Sysex.safeLevel, pin, +safeHigh);
    yield* setMode(device, pin, PinMode.output);
    yield safe;
    return;
  }
  yield safe;
  // StandardFirmata drives a pin low whenever it makes it an output, even one that was one before.
  if (safeHigh && (yield* readPin(pin)).mode === PinMode.output) return;
  yield* setMode(device, pin, PinMode.output, safe);
}

/**
 * Other firmware is written a whole port at a time, and a board that an opening does not reset
 * still has the last run's levels. So these are read before the first write to a pin's port.
 */
export function* learnPortOf(device: FirmataDevice, pin: number): Steps {
  const port = pin >> 3;
  if (device.ours || device.portLevels[port] !== undefined) return;
  let levels = 0;
  for (let bit = 0; bit < 8; bit++) {
    if (!device.pins[8 * port + bit]?.size) continue;
    const { mode, state } = yield* readPin(8 * port + bit);
    // For an input, the bit is its pull-up.
    const digital = mode === PinMode.output || mode === PinMode.input || mode === PinMode.pullUp;
    if (digital && state > 0) levels |= 1 << bit;
  }
  device.portLevels[port] = levels;
}

/**
 * - `ordered`: always carried out, unless it is cancelled.
 * - `level`: gives way to its owner's next level or animation, unless it has begun.
 * - `animation`: gives way to them at any time.
 * - `setup`: survives a cancel.
 * - `background`: `drained` does not wait for it.
 */
export type CommandKind = "ordered" | "level" | "animation" | "setup" | "background";

/** Work for the board, which runs when its turn in the queue comes. */
export type QueuedCommand = (device: FirmataDevice) => Steps | Iterable<Step>;
