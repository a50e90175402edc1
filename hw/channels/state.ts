// What each kind of channel was last told to do, as plain data for the dashboard and snapshots.

export interface PwmState {
  readonly kind: "pwm";
  /** From 0 to 1. */
  readonly level: number;
}

export interface RelayState {
  readonly kind: "relay";
  readonly on: boolean;
  readonly switches: number;
}

export interface ServoState {
  readonly kind: "servo";
  /** In degrees; null while it gets no pulses. */
  readonly angle: number | null;
}

export type ChannelState = PwmState | RelayState | ServoState;
