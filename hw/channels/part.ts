// What a board needs of its channels and inputs. The keys are symbols to keep it from scripts.
import type { FirmataDevice } from "../firmata/device.ts";
import type { Step, Steps } from "../firmata/steps.ts";
import type { TimerUse } from "./timers.ts";

export const ATTACH = Symbol("attach");
export const DETACH = Symbol("detach");
export const SAFE_MESSAGES = Symbol("safeMessages");
export const EXTENSION = Symbol("extension");
export const LOCATE = Symbol("locate");
export const MOST_ON_BOARD = Symbol("mostOnBoard");
export const IN_WORDS = Symbol("inWords");
export const SETTER = Symbol("setter");

/** A pin that a channel or an input holds. */
export interface PinUse {
  /** As the board numbers it: A0 is 14 on an Uno. */
  readonly pin: number;
  /** The Firmata mode that the pin must have. */
  readonly mode: number;
  /** The chip's timer that it needs, which limits what other pins can do. */
  readonly timer?: TimerUse;
  /** The PWM frequency, where one was asked for. */
  readonly frequency?: number;
}

/** @internal */
export interface Part {
  readonly name: string;
  readonly kind: string;
  readonly pins: readonly PinUse[];
  /** What it uses that only our firmware has, in words. */
  readonly [EXTENSION]?: string;
  /** How many of its kind our firmware has room for. */
  readonly [MOST_ON_BOARD]?: number;
  /** Finds pins that were given by name. */
  [LOCATE]?(device: FirmataDevice): void;
  /** Sets the pins up, in the safe state. */
  [ATTACH](device: FirmataDevice): Steps;
  [DETACH]?(device: FirmataDevice): Iterable<Step>;
  /** What brings the safe state on any Firmata board, from any state. */
  [SAFE_MESSAGES]?(device: FirmataDevice): number[][];
  makeSafe?(): void;
}
