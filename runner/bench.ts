import { checkIs, checkOptions } from "../base/checks.ts";
import { DeviceError, UsageError } from "../base/errors.ts";
import { quoted } from "../base/text.ts";
import { type Duration, toSeconds } from "../base/units.ts";
import type { Screen } from "../core/console/screen.ts";
import { EventBus } from "../core/engine/events.ts";
import type { Game } from "../core/game/game.ts";
import { createGame, type GameOptions } from "../core/rules/create_game.ts";
import type { Board } from "../hw/board/board.ts";
import type { AdalightChannel } from "../hw/channels/adalight.ts";
import type { Firmware } from "../hw/emulator/harness/firmware.ts";
import type { FirmwareOptions } from "../hw/emulator/harness/open_firmware.ts";
import { type ClockKind, sleep, wallClock } from "../hw/links/clock.ts";
import { driverRateNote } from "../hw/links/driver_rate.ts";
import { toBaud } from "../hw/links/line.ts";
import type { Link } from "../hw/links/link.ts";
import { whilePresent } from "../hw/links/presence.ts";
import { type LinkOptions, openLink } from "../hw/open_link.ts";
import { EmulatedChips } from "./emulated_chips.ts";
import { judge, type Limits, type Measurement } from "./measurement.ts";
import { type Params, type ParamValue, readParam } from "./params.ts";
import type { Bench as ScriptBench, BoardOptions } from "./script_bench.ts";
import type { SnapshotOptions, SnapshotSubject } from "./snapshots/render.ts";

export interface BenchSettings {
  readonly seed: number;
  readonly device: string;
  /** The rate at which `device` is opened, where a script names none. */
  readonly baud?: number;
  /** Paces emulated time to the wall clock, for someone who is watching. */
  readonly realTime?: boolean;
  readonly params?: Params;
  /** Compares a snapshot with the stored one. Without it, as in a sweep, snapshots are skipped. */
  readonly checkSnapshot?: Bench["snapshot"];
}

/** What a bench tells those who watch it, such as the dashboard. */
export interface BenchEvents {
  game: Game;
  board: Board;
  /** A firmware that has been opened, before its first instruction. */
  firmware: Firmware;
  /** A channel that is on no board. */
  channel: AdalightChannel;
  link: Link;
  measurement: Measurement;
  warning: string;
  screen: Screen;
}

/** How long one step of closing may take, so that a stuck one cannot leave outputs on. */
const CLOSING_SECONDS = 5;

async function finishWithin(step: () => unknown, late: () => Error): Promise<void> {
  const overdue = Promise.withResolvers<never>();
  const cancel = wallClock.after(CLOSING_SECONDS, () => overdue.reject(late()));
  await Promise.race([Promise.try(step), overdue.promise]).finally(cancel);
}

/** A scenario's bench, with what those who run or watch it need besides. */
export class Bench implements ScriptBench {
  readonly seed: number;
  readonly device: string;
  readonly events = new EventBus<BenchEvents>();
  readonly games: Game[] = [];
  readonly firmwares: Firmware[] = [];
  readonly measurements: Measurement[] = [];
  /** Each parameter that the script has asked for, with the value that it got. */
  readonly params: Record<string, ParamValue> = {};
  /** Awaited at the end of each `sleep`. The dashboard pauses a script there. */
  afterSleep: ((seconds: number) => Promise<void>) | undefined;
  readonly #given: Params;
  readonly #realTime: boolean;
  readonly #boards = new Map<string, Board>();
  /** The rate that was asked for, by device. */
  readonly #bauds = new Map<string, number>();
  readonly #channels: AdalightChannel[] = [];
  readonly #links: Link[] = [];
  readonly #emulated = new EmulatedChips((warning) => this.events.emit("warning", warning));
  readonly #cleanUps: (() => unknown)[] = [];
  readonly #checkSnapshot: Bench["snapshot"] | undefined;
  #closing: Promise<void> | undefined;
  #closed = false;

  constructor(settings: BenchSettings) {
    const { seed, device, baud, realTime = false, params = {}, checkSnapshot } = settings;
    if (baud !== undefined) this.#bauds.set(device, baud);
    this.seed = seed;
    this.device = device;
    this.#realTime = realTime;
    this.#given = params;
    this.#checkSnapshot = checkSnapshot;
    this.events.on("channel", (channel) => this.#channels.push(channel));
  }

  /** The clock of the newest link; undefined while none has been opened. */
  get clock(): ClockKind | undefined {
    return this.#links.at(-1)?.clock.kind;
  }

  /** The device of the newest link; undefined while none has been opened. */
  get openedDevice(): string | undefined {
    return this.#links.at(-1)?.name;
  }

  param(name: string, fallback: number): number;
  param(name: string, fallback: boolean): boolean;
  param(name: string, fallback: string): string;
  param(name: string, fallback: ParamValue): ParamValue {
    return this.params[name] = readParam(this.#given, name, fallback);
  }

  game(options: GameOptions = {}): Game {
    this.#requireOpen("start a game");
    return this.adopt(createGame({ ...options, seed: options.seed ?? this.seed }));
  }

  adopt(game: Game): Game {
    checkIs("a game", game, "warnings", "createGame or openGame");
    if (this.games.includes(game)) return game;
    this.games.push(game);
    for (const warning of game.warnings) this.events.emit("warning", warning);
    this.events.emit("game", game);
    return game;
  }

  async board(
    device: string | BoardOptions = this.device,
    options: BoardOptions = {},
  ): Promise<Board> {
    if (typeof device === "object") return await this.board(this.device, device);
    checkOptions("a board", options, ["baud"]);
    if (options.baud !== undefined) {
      const baud = toBaud(options.baud), link = this.#boards.get(device)?.link;
      if (link && baud !== link.line.baud && baud !== this.#bauds.get(device)) {
        throw new UsageError(
          `Cannot connect to ${device} at ${baud} baud: it is connected at ${link.line.baud}`,
        );
      }
      this.#bauds.set(device, baud);
    }
    const board = await this.lazyBoard(device);
    await board.flush();
    return board;
  }

  /** As `board`, but it connects when it is first used. */
  async lazyBoard(device = this.device): Promise<Board> {
    const { Board } = await import("../hw/board/board.ts");
    this.#requireOpen(`open ${device}`);
    let board = this.#boards.get(device);
    if (!board) {
      this.#boards.set(device, board = new Board(device, () => this.link(device)));
      board.onWarning((warning) => this.events.emit("warning", warning));
      this.events.emit("board", board);
    }
    return board;
  }

  async firmware(file: string | URL, options: FirmwareOptions = {}): Promise<Firmware> {
    const path = file instanceof URL ? (await import("@std/path")).fromFileUrl(file) : file;
    if (typeof path !== "string") {
      throw new UsageError(`Cannot run ${quoted(file)} as firmware: give a .hex or .elf file`);
    }
    const { Firmware } = await import("../hw/emulator/harness/firmware.ts");
    const { openFirmwareLink } = await import("../hw/emulator/harness/open_firmware.ts");
    this.#requireOpen(`open ${path}`);
    const link = await openFirmwareLink(path, options, this.#realTime);
    await this.#keep(link);
    const firmware = new Firmware(link);
    this.firmwares.push(firmware);
    this.events.emit("firmware", firmware);
    return firmware;
  }

  async link(device = this.device, options: LinkOptions = {}): Promise<Link> {
    this.#requireOpen(`open ${device}`);
    // Spreading would hide options that are no object, as in link(device, 9600).
    if (typeof options !== "object") checkOptions("a link", options, ["baud", "parity", "…"]);
    const defaults = { realTime: this.#realTime, baud: this.#bauds.get(device) };
    const link = await openLink(device, { ...defaults, ...options });
    await this.#keep(link);
    this.events.emit("link", link);
    const otherRate = driverRateNote(link, link.line.baud);
    if (otherRate) this.events.emit("warning", otherRate);
    return link;
  }

  /** Takes over a link that has just been opened, to close it at the end. */
  async #keep(link: Link): Promise<void> {
    if (this.#closed) await link.close();
    this.#requireOpen(`open ${link.name}`);
    this.#links.push(link);
    this.#emulated.add(link);
  }

  measure(name: string, value: number, limits: Limits = {}): Measurement {
    const measurement = judge(name, value, limits, this.clock);
    this.measurements.push(measurement);
    this.events.emit("measurement", measurement);
    return measurement;
  }

  snapshot(name: string, subject: SnapshotSubject, options?: SnapshotOptions): void {
    this.#requireOpen("take a snapshot");
    this.#checkSnapshot?.(name, subject, options);
  }

  show(screen: Screen): void {
    checkIs("a screen", screen, "width", "game.screen() or new Screen(…)");
    this.events.emit("screen", screen);
  }

  async sleep(duration: Duration): Promise<void> {
    const seconds = toSeconds(duration);
    this.#requireOpen("sleep");
    const boards = [...this.#boards.values()].filter((board) => board.link);
    const rawLinks = this.#links.filter((link) => !boards.some((board) => board.link === link));
    const realLinks = rawLinks.filter(({ clock }) => clock.kind === "wall");
    const emulatedBoard = boards.some(({ link }) => link!.clock.kind === "emulated");
    const needsWall = boards.length === 0 && (realLinks.length > 0 || !this.#emulated.any);
    await whilePresent(realLinks, (signal) =>
      Promise.all([
        ...boards.map((board) => board.sleep(seconds)),
        // An emulated board's own wait runs the other chips too.
        emulatedBoard ? undefined : this.#emulated.sleep(seconds),
        needsWall ? sleep(wallClock, seconds, signal) : undefined,
      ]));
    this.#emulated.check();
    await this.afterSleep?.(seconds);
  }

  defer(cleanUp: () => unknown): void {
    if (typeof cleanUp !== "function") {
      throw new UsageError("Cannot defer a value\nPass a function: bench.defer(() => …).");
    }
    this.#cleanUps.push(cleanUp);
  }

  /** Resolves when every connected board has carried out all that was set. */
  async flush(): Promise<void> {
    for (const board of this.#boards.values()) if (board.link) await board.flush();
    this.#emulated.check();
  }

  /** Sends every device its safe state at once, for a process that is about to end. */
  makeSafe(): void {
    for (const board of this.#boards.values()) {
      try {
        if (board.link) board.allOff();
      } catch { /* That board is gone or closed; the others still need their turn. */ }
    }
    for (const channel of this.#channels) channel.makeSafe();
  }

  /** Leaves outputs safe and closes all that was opened. A failure spares none of the rest. */
  close(): Promise<void> {
    return this.#closing ??= this.#close();
  }

  async #close(): Promise<void> {
    const failures: unknown[] = [];
    const attempt = (step: () => unknown, late: () => Error) =>
      finishWithin(step, late).catch((error) => failures.push(error));
    const late = `within ${CLOSING_SECONDS} s`;
    while (this.#cleanUps.length > 0) {
      await attempt(
        this.#cleanUps.pop()!,
        () => new Error(`Cannot finish a deferred clean-up ${late}`),
      );
    }
    this.#closed = true;
    await Promise.all(
      [...this.#boards.values()].map((board) =>
        attempt(() => board.close(), () => new DeviceError(`Cannot close ${board.device} ${late}`))
      ),
    );
    for (const link of this.#links) {
      await attempt(() => link.close(), () => new DeviceError(`Cannot close ${link.name} ${late}`));
    }
    if (failures.length > 0) throw failures[0];
  }

  /** A scenario that was abandoned may still be running, and must open nothing more. */
  #requireOpen(what: string): void {
    if (this.#closed) {
      throw new UsageError(`Cannot ${what}: the scenario has ended\nAn await may be missing.`);
    }
  }
}
