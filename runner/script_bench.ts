// The part of a bench that scripts may rely on. `bench.ts` adds what runners and watchers need.
import type { Duration } from "../base/units.ts";
import type { Screen } from "../core/console/screen.ts";
import type { Game } from "../core/game/game.ts";
import type { GameOptions } from "../core/rules/create_game.ts";
import type { Board } from "../hw/board/board.ts";
import type { Firmware } from "../hw/emulator/harness/firmware.ts";
import type { FirmwareOptions } from "../hw/emulator/harness/open_firmware.ts";
import type { Link } from "../hw/links/link.ts";
import type { LinkOptions } from "../hw/open_link.ts";
import type { Limits, Measurement } from "./measurement.ts";
import type { SnapshotOptions, SnapshotSubject } from "./snapshots/render.ts";

/** How `bench.board` connects. */
export interface BoardOptions {
  /** The rate of the board's Firmata, also like "115.2k". By default 57,600 and 115,200 are tried. */
  readonly baud?: number | string;
}

/**
 * What a scenario receives. It makes games, opens devices and records figures. However the scenario
 * ends, the bench leaves every output safe and closes all that it opened.
 */
export interface Bench {
  /** From `--seed`, or a sweep's. A game gets it unless it is given another. */
  readonly seed: number;
  /** From `--device`. It is the emulated Uno unless another is named. */
  readonly device: string;

  /** A number that `--set name=value` can change, and that a sweep can vary. */
  param(name: string, fallback: number): number;
  /** A switch that `--set name=true` can change. */
  param(name: string, fallback: boolean): boolean;
  /** Text that `--set name=value` can change. */
  param(name: string, fallback: string): string;

  /** As `createGame`, with the bench's seed. The game is shown on the dashboard, and recorded. */
  game(options?: GameOptions): Game;

  /** Treats a game made elsewhere, such as a loaded save, as its own: it is shown and recorded. */
  adopt(game: Game): Game;

  /**
   * Connects to a Firmata board, by default the bench's own device. Asking again gives the same
   * board.
   *
   * @example
   * ```ts
   * import { scenario } from "gridbench";
   *
   * scenario("a lamp is dimmed to a quarter", async (bench) => {
   *   const board = await bench.board();
   *   board.pwm(9).set("25%");
   *   const { duty } = await board.capture(9, "20ms");
   *   bench.measure("duty", duty, { near: 0.25, within: 0.005 });
   * });
   * ```
   */
  board(device?: string | BoardOptions, options?: BoardOptions): Promise<Board>;

  /**
   * Powers on an emulated Uno that runs a .hex or ELF file. Each call gives a new one. Its time
   * passes only while the script waits.
   *
   * @example
   * ```ts
   * import { scenario } from "gridbench";
   *
   * scenario("the LED is lit for half of the time", async (bench) => {
   *   const uno = await bench.firmware("blink.hex");
   *   const { duty } = await uno.capture(13, "200ms");
   *   bench.measure("duty", duty, { near: 0.5, within: "1%" });
   * });
   * ```
   */
  firmware(file: string | URL, options?: FirmwareOptions): Promise<Firmware>;

  /** Opens a raw byte link, by default to the bench's own device. */
  link(device?: string, options?: LinkOptions): Promise<Link>;

  /**
   * Records a figure. A missed limit fails the scenario at its end, so one run shows them all.
   *
   * @example
   * ```ts
   * import { scenario } from "gridbench";
   *
   * scenario("the stairs are near", (bench) => {
   *   const game = bench.game({ map: "#@....>#" });
   *   game.travelTo("stairs down");
   *   bench.measure("walk", game.turn, { max: 5, unit: "turns" });
   * });
   * ```
   */
  measure(name: string, value: number, limits?: Limits): Measurement;

  /** Fails the scenario if a screen, a history, a trace, text or plain data is not as it was stored. */
  snapshot(name: string, subject: SnapshotSubject, options?: SnapshotOptions): void;

  /** Shows a screen on the dashboard, in place of the game's view. */
  show(screen: Screen): void;

  /** Waits on the clock of every board and emulated chip, and on the wall clock if there is none. */
  sleep(duration: Duration): Promise<void>;

  /** Runs `cleanUp` when the scenario ends, however it ends; the newest runs first. */
  defer(cleanUp: () => unknown): void;
}
