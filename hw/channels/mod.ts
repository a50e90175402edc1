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
export type { ButtonInput, ButtonInputOptions } from "./button.ts";
export type { Channel, ChannelOptions } from "./channel.ts";
export type { LightColour } from "./colour.ts";
export type { HapticChannel, HapticOptions, HapticPattern, HapticState } from "./haptic.ts";
export type { BoardInput } from "./input.ts";
export type { LedsChannel, LedsOptions, LedsPicture, LedsRegion, LedsState } from "./leds.ts";
export type { MotorChannel, MotorOptions, MotorState } from "./motor.ts";
export type { PinUse } from "./part.ts";
export type { PwmChannel, PwmOptions, PwmState } from "./pwm.ts";
export type { PwmPinOptions } from "./pwm_pin.ts";
export type { RgbChannel, RgbOptions, RgbState } from "./rgb.ts";
export type { ServoChannel, ServoOptions, ServoState } from "./servo.ts";
export type { StepperChannel, StepperOptions, StepperState } from "./stepper.ts";
export type { RelayOptions, SwitchChannel, SwitchOptions, SwitchState } from "./switch.ts";
export type { TimerUse } from "./timers.ts";
export type { Tlc5940Channel, Tlc5940Options, Tlc5940State } from "./tlc5940.ts";
export type { Ws2812Channel } from "./ws2812.ts";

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
