// The board's and its channels' public names.
export type { AdalightChannel } from "../channels/adalight.ts";
export type { AnalogInput } from "../channels/analog_input.ts";
export type { ButtonInput } from "../channels/button.ts";
export type { Channel } from "../channels/channel.ts";
export type { HapticChannel } from "../channels/haptic.ts";
export type { LedsChannel } from "../channels/leds.ts";
export type { MotorChannel } from "../channels/motor.ts";
export type { PwmChannel } from "../channels/pwm.ts";
export type { RgbChannel } from "../channels/rgb.ts";
export type { ServoChannel } from "../channels/servo.ts";
export type { ChannelState } from "../channels/state.ts";
export type { StepperChannel } from "../channels/stepper.ts";
export type { SwitchChannel } from "../channels/switch.ts";
export type { Tlc5940Channel } from "../channels/tlc5940.ts";
export type { Board } from "./board.ts";
