// The channels' public names.
import type { HapticState } from "./haptic.ts";
import type { LedsState } from "./leds.ts";
import type { MotorState } from "./motor.ts";
import type { PwmState } from "./pwm.ts";
import type { RgbState } from "./rgb.ts";
import type { ServoState } from "./servo.ts";
import type { StepperState } from "./stepper.ts";
import type { SwitchState } from "./switch.ts";
import type { Tlc5940State } from "./tlc5940.ts";

export type { AdalightChannel } from "./adalight.ts";
export type { AnalogInput } from "./analog_input.ts";
export type { ButtonInput } from "./button.ts";
export type { Channel } from "./channel.ts";
export type { HapticChannel } from "./haptic.ts";
export type { LedsChannel } from "./leds.ts";
export type { MotorChannel } from "./motor.ts";
export type { PwmChannel } from "./pwm.ts";
export type { RgbChannel } from "./rgb.ts";
export type { ServoChannel } from "./servo.ts";
export type { StepperChannel } from "./stepper.ts";
export type { SwitchChannel } from "./switch.ts";
export type { Tlc5940Channel } from "./tlc5940.ts";

/** What a channel was last told to do, as plain data. A state is replaced, never changed. */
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
