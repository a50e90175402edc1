import { checkOptions, unknownName } from "../base/checks.ts";
import { InputError } from "../base/errors.ts";
import { type Duration, toSeconds } from "../base/units.ts";
import type { GameEvents } from "../core/engine/events.ts";
import type { Game } from "../core/game/game.ts";
import { type Direction, DIRECTIONS } from "../core/grid/directions.ts";
import type { ButtonInput } from "../hw/channels/button.ts";
import type { HapticChannel } from "../hw/channels/haptic.ts";
import type { LedsChannel } from "../hw/channels/leds.ts";
import { shown } from "../hw/channels/options.ts";
import type { SwitchChannel } from "../hw/channels/switch.ts";

type Range = readonly [number, number];

/** Ends a binding. */
type Unbind = () => void;

function checkRange(range: Range, name: string): void {
  if (Array.isArray(range) && range.length === 2 && range.every(Number.isFinite)) {
    if (range[0] !== range[1]) return;
  }
  throw new InputError(
    `Cannot use ${range} as "${name}": give two different numbers, as [0, 1000]`,
  );
}

/** The REPL has no type check, and a mistake is better heard of now than in mid-turn. */
function checkHas(given: unknown, methods: string[], what: string): void {
  if (methods.some((method) => typeof Object(given)[method] === "function")) return;
  throw new InputError(`Cannot bind ${shown(Object(given).name ?? given)}: give ${what}`);
}

/** Runs now, and whenever the game may have changed. */
function follow(game: Game, update: () => void): Unbind {
  update();
  const stops = [game.on("turn", update), game.on("rewind", update)];
  return () => stops.forEach((stop) => stop());
}

/** Sets a channel to what `value` gives, now and after each turn. */
function level<Value>(
  game: Game,
  channel: { set(value: Value): unknown },
  value: (game: Game) => Value,
): Unbind;
/** Maps the range `from` onto `to`, which is [0, 1] by default. Values outside go to its ends. */
function level(
  game: Game,
  channel: { set(value: number): unknown },
  value: (game: Game) => number,
  ranges: { readonly from: Range; readonly to?: Range },
): Unbind;
function level(
  game: Game,
  channel: { set(value: number): unknown },
  value: (game: Game) => number,
  ranges?: { readonly from: Range; readonly to?: Range },
): Unbind {
  checkHas(channel, ["set"], "a channel that has a level");
  checkHas(value, ["call"], "a function, as () => game.player.hp");
  if (!ranges) return follow(game, () => channel.set(value(game)));
  checkOptions("a level binding", ranges, ["from", "to"]);
  const { from, to = [0, 1] } = ranges;
  checkRange(from, "from");
  checkRange(to, "to");
  return follow(game, () => {
    const share = Math.min(1, Math.max(0, (value(game) - from[0]) / (from[1] - from[0])));
    channel.set(to[0] * (1 - share) + to[1] * share);
  });
}

/** Pulses a switch, or plays a haptic pattern, on an event: by default, one about the player. */
function pulse<Name extends keyof GameEvents>(
  game: Game,
  event: Name,
  channel: SwitchChannel | HapticChannel,
  options: {
    readonly duration?: Duration;
    readonly pattern?: string;
    readonly when?: (event: GameEvents[Name]) => boolean;
  } = {},
): Unbind {
  checkHas(channel, ["pulse", "play"], "a digital output, a relay, a solenoid or a haptic motor");
  checkOptions("a pulse binding", options, ["pulse" in channel ? "duration" : "pattern", "when"]);
  const aboutPlayer = (happened: object) =>
    ["entity", "attacker"].every((key) =>
      !(key in happened) || Reflect.get(happened, key) === game.player
    );
  const { duration, pattern, when = aboutPlayer } = options;
  if (duration !== undefined) toSeconds(duration);
  if (pattern !== undefined && "play" in channel && !channel.state.patterns.includes(pattern)) {
    throw unknownName("pattern", pattern, [...channel.state.patterns]);
  }
  return game.on(event, (happened) => {
    if (!when(happened)) return;
    if ("pulse" in channel) channel.pulse(duration);
    else channel.play(pattern);
  });
}

/** Shows the cells around the player on a matrix, one an LED, now and after each turn. */
function screen(game: Game, leds: LedsChannel): Unbind {
  checkHas(leds, ["show"], "LEDs from board.leds or adalight");
  return follow(game, () => leds.show(game.screen({ width: leds.width, height: leds.height })));
}

/** Moves the player on each press of a button. */
function move(game: Game, buttons: Partial<Record<Direction, ButtonInput>>): Unbind {
  checkOptions("a move binding", buttons, Object.keys(DIRECTIONS));
  for (const button of Object.values(buttons)) checkHas(button, ["onPress"], "a board.button");
  const stops = Object.entries(buttons)
    .map(([direction, button]) => button.onPress(() => game.move(direction as Direction)));
  return () => stops.forEach((stop) => stop());
}

/**
 * Joins a game to channels, a line each. Every one returns the function that ends it.
 *
 * @example
 * ```ts
 * import { bind, expect, scenario } from "gridbench";
 *
 * scenario("a lamp shows the player's health", async (bench) => {
 *   const game = bench.game({ map: "@", player: { hp: 10, maxHp: 40 } });
 *   const lamp = (await bench.board()).pwm(9);
 *   bind.level(game, lamp, ({ player }) => player.hp / player.maxHp);
 *   expect(lamp.state.level).toBe(0.25);
 * });
 * ```
 */
export const bind = { level, pulse, screen, move };
