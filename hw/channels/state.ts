// What each kind of channel was last told to do, as plain data for the dashboard and snapshots.
// A state is replaced, never changed.

export interface SwitchState {
  readonly kind: "digital" | "relay" | "solenoid";
  readonly on: boolean;
  /** Changes either way, so a pulse counts two. */
  readonly switches: number;
}

export interface PwmState {
  readonly kind: "pwm";
  /** From 0 to 1, before gamma. */
  readonly level: number;
  /** In hertz, as the timer really gives it; null is the board's default. */
  readonly frequency: number | null;
}

export interface RgbState {
  readonly kind: "rgb";
  /** 0xRRGGBB. */
  readonly colour: number;
}

export interface ServoState {
  readonly kind: "servo";
  /** In degrees; null while it gets no pulses. */
  readonly angle: number | null;
}

export interface MotorState {
  readonly kind: "motor";
  /** From -1 to 1. */
  readonly speed: number;
  readonly mode: "drive" | "brake" | "coast";
}

export interface StepperState {
  readonly kind: "stepper";
  /** In steps, as the board last counted them. */
  readonly position: number;
  readonly target: number;
  /** In steps a second. */
  readonly rate: number;
}

export interface Tlc5940State {
  readonly kind: "tlc5940";
  /** From 0 to 1, sixteen a chip, starting at the chip nearest the board. */
  readonly levels: readonly number[];
}

export interface LedsState {
  readonly kind: "leds";
  readonly width: number;
  readonly height: number;
  /** 0xRRGGBB, row by row as seen, before `brightness`. */
  readonly pixels: readonly number[];
  /** From 0 to 1. */
  readonly brightness: number;
}

export interface HapticState {
  readonly kind: "haptic";
  /** The one that is playing. */
  readonly pattern: string | null;
  readonly patterns: readonly string[];
}

export type ChannelState =
  | SwitchState
  | PwmState
  | RgbState
  | ServoState
  | MotorState
  | StepperState
  | Tlc5940State
  | LedsState
  | HapticState;
