// What scripts call. Each benchmark loads on first use.
import { checkIs } from "../../base/checks.ts";
import type { Board } from "../board/board.ts";
import type { CommandDelay, CommandDelayOptions } from "./command_delay.ts";
import type { Linearity, LinearityOptions } from "./linearity.ts";
import type { MeterOptions, MeterTiming } from "./meter.ts";
import type { ServoJitter, ServoJitterOptions } from "./servo_jitter.ts";
import type { UpdateRate, UpdateRateOptions } from "./update_rate.ts";

export type { CarrierOptions, PinOptions, Provenance } from "./carrier.ts";
export type { LineFit } from "./linearity.ts";
export type { PulseJitter } from "./servo_jitter.ts";
export type { RateTrial } from "./update_rate.ts";
export type { CommandDelay, CommandDelayOptions, Linearity, LinearityOptions };
export type { MeterOptions, MeterTiming };
export type { ServoJitter, ServoJitterOptions, UpdateRate, UpdateRateOptions };

function checkBoard(board: Board): void {
  checkIs("a board", board, "sleep", "await bench.board()");
}

/**
 * Measures the signal on pin 8 of an Uno with our firmware, in steps of 62.5 ns: up to 40 kHz, with
 * pulses of at least 2 µs. A command that is sent meanwhile is obeyed, and fails the measurement.
 */
export async function meterPwm(board: Board, options?: MeterOptions): Promise<MeterTiming> {
  checkBoard(board);
  return (await (await import("./meter.ts")).meterAndSketch(board, options)).timing;
}

/** Sweeps a pin's duty from 0 to 1, and compares what it does with what was commanded. */
export async function measureLinearity(
  board: Board,
  options: LinearityOptions,
): Promise<Linearity> {
  checkBoard(board);
  return await (await import("./linearity.ts")).measureLinearity(board, options);
}

/** Times how long a new level takes to reach the pin. */
export async function measureCommandDelay(
  board: Board,
  options: CommandDelayOptions,
): Promise<CommandDelay> {
  checkBoard(board);
  return await (await import("./command_delay.ts")).measureCommandDelay(board, options);
}

/** Finds the highest steady rate at which new levels still all show on the pin. */
export async function measureUpdateRate(
  board: Board,
  options: UpdateRateOptions,
): Promise<UpdateRate> {
  checkBoard(board);
  return await (await import("./update_rate.ts")).measureUpdateRate(board, options);
}

/** Measures how a servo's pulses vary with the link idle, and then with it loaded. */
export async function measureServoJitter(
  board: Board,
  options: ServoJitterOptions,
): Promise<ServoJitter> {
  checkBoard(board);
  return await (await import("./servo_jitter.ts")).measureServoJitter(board, options);
}
