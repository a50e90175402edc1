// A command for a board is a generator of steps, so it can be dropped between any two of them.
import { DeviceError } from "../../base/errors.ts";
import type { Query } from "./client.ts";
import type { FirmataDevice } from "./device.ts";
import { Command, PinMode, Sysex, sysex } from "./protocol.ts";

/** A message to send, a query whose answer `yield` gives, or seconds to wait. */
export type Step = readonly number[] | Query | { readonly hold: number };

export type Steps = Generator<Step, void, number[]>;

/** Firmata ignores what it cannot do, so the mode is read back. */
export function* setMode(device: FirmataDevice, pin: number, mode: number): Steps {
  yield [Command.pinMode, pin, mode];
  const [, actual] = yield { ask: sysex(Sysex.pinStateQuery, pin), replyId: Sysex.pinStateReply };
  if (actual !== mode) {
    throw new DeviceError(`Cannot set up pin ${pin}: ${device.link.name} ignored its mode`);
  }
}

/** Makes a pin an output that has its safe level from the start, where the firmware allows. */
export function* setUpOutput(device: FirmataDevice, pin: number, safeHigh = false): Steps {
  yield device.ours ? sysex(Sysex.safeLevel, pin, +safeHigh) : device.digitalWrite(pin, safeHigh);
  yield* setMode(device, pin, PinMode.output);
  yield device.digitalWrite(pin, safeHigh);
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
