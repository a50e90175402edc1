import { GameCamera, pictureOf } from "../../../components/live/game_camera.ts";
import {
  type DeviceView,
  type LinkView,
  NO_PLAY,
  type Present,
  type RunView,
} from "../../../components/live/state.ts";
import type { Screen } from "../../../core/console/screen.ts";
import type { Game } from "../../../core/game/game.ts";
import type { Board } from "../../../hw/board/board.ts";
import type { Channel } from "../../../hw/channels/channel.ts";
import type { Firmware } from "../../../hw/emulator/harness/firmware.ts";
import { type LinkProgress, onLinkProgress } from "../../../hw/link_bench/progress.ts";
import type { Link } from "../../../hw/links/link.ts";
import type { Bench } from "../../../runner/bench.ts";
import { messageOf } from "../../../runner/faults.ts";
import type { Bulletin } from "../bulletin.ts";
import { CensusTaker } from "./census_taker.ts";
import { FirmwareWatch } from "./firmware_watch.ts";
import { PinRecorder } from "./pin_recorder.ts";
import { PlayerSeat } from "./player_seat.ts";

const KEPT = { measurements: 200, notices: 5, linkPoints: 600, inspections: 8 };
const NONE: readonly never[] = [];

interface Devices {
  readonly recorders: PinRecorder[];
  readonly links: Link[];
  /** Channels that are on no board. */
  readonly strays: Channel[];
  /** The newest firmware. Its pins are shown in place of a board's. */
  firmware?: FirmwareWatch;
}

/** Follows one bench after another, and sums up what a page should show. */
export class Observer {
  readonly #onChange: () => void;
  readonly #onAction: () => void;
  readonly #census = new CensusTaker();
  #camera: GameCamera | undefined;
  #seat: PlayerSeat | undefined;
  #stopFollowingGame: (() => void) | undefined;
  #screen: Screen | undefined;
  readonly #devicesOf = new WeakMap<Bench, Devices>();
  #devices: Devices = { recorders: [], links: [], strays: [] };
  #cells: { x: number; y: number }[] = [];
  #measurements: Present["measurements"] = [];
  #notices: Present["notices"] = [];
  #link: Present["link"] = null;
  /** A device that a command measures without a bench. */
  #measured: DeviceView | null = null;
  /** By name, since two links can be measured at once. */
  readonly #plots = new Map<string, LinkView>();
  #posted: Partial<Present> = {};
  #epoch = 0;
  #chapter = 0;

  /** `onAction` is called before each of the player's actions, and `onChange` after other changes. */
  constructor(hooks: { onChange: () => void; onAction: () => void }) {
    this.#onChange = hooks.onChange;
    this.#onAction = hooks.onAction;
  }

  get game(): Game | undefined {
    return this.#camera?.game;
  }

  /** Where the page plays the game that is followed. */
  get seat(): PlayerSeat | undefined {
    return this.#seat;
  }

  get firmware(): FirmwareWatch | undefined {
    return this.#devices.firmware;
  }

  get channels(): Channel[] {
    return [...this.#boards.flatMap(({ channels }) => channels), ...this.#devices.strays];
  }

  get #boards(): Board[] {
    return this.#devices.recorders.map(({ board }) => board);
  }

  follow(scenario: string, bench: Bench): void {
    this.#epoch++;
    this.#plots.clear();
    this.#followGame(undefined);
    for (const recorder of this.#devices.recorders) recorder.detach();
    this.firmware?.detach();
    // The REPL returns to its own bench after it has run a script.
    const known = this.#devicesOf.get(bench);
    const devices: Devices = this.#devices = known ?? { recorders: [], links: [], strays: [] };
    if (known) return this.#followGame(bench.games.at(-1));
    this.#devicesOf.set(bench, devices);
    bench.events.on("game", (game) => this.#followGame(game));
    bench.events.on("warning", (text) => this.notify(text));
    bench.events.on("link", (link) => {
      devices.links.push(link);
      const name = `${link.name}, ${link.clock.kind} clock`;
      onLinkProgress(link, (progress) => this.#plot(name, progress));
    });
    bench.events.on("firmware", (firmware) => this.#followFirmware(devices, firmware));
    bench.events.on("screen", (screen) => {
      this.#screen = screen;
      this.#onChange();
    });
    bench.events.on("board", (board) => {
      devices.recorders.push(new PinRecorder(board));
      board.onChange(this.#onChange);
    });
    bench.events.on("channel", (channel) => {
      devices.strays.push(channel);
      channel.onChange(this.#onChange);
    });
    bench.events.on("measurement", (measurement) => {
      this.#measurements = [...this.#measurements, { ...measurement, scenario }]
        .slice(-KEPT.measurements);
      this.#onChange();
    });
  }

  /** Shows a benchmark that runs on no link of the bench's. */
  plot(device: Omit<DeviceView, "firmware">, run: string, progress?: LinkProgress): void {
    this.#measured = { ...device, firmware: null };
    const name = `${run}, ${device.clock} clock`;
    if (progress) this.#plot(name, progress);
    else this.#link = { name, throughput: [], latency: [] };
  }

  /** Keeps the newest moment as it is: what follows is a new one, even in the same turn. */
  closeMoment(): void {
    this.#chapter++;
  }

  notify(text: string): void {
    const id = (this.#notices.at(-1)?.id ?? 0) + 1;
    this.#notices = [...this.#notices, { id, text }].slice(-KEPT.notices);
  }

  inspect(x: number, y: number): void {
    const others = this.#cells.filter((cell) => cell.x !== x || cell.y !== y);
    this.#cells = [...others, { x, y }].slice(-KEPT.inspections);
  }

  /** Only the first board's pins are shown, since pin numbers would clash. */
  async trace(channel: number): Promise<void> {
    const [recorder] = this.#devices.recorders;
    for (const { pin } of recorder?.board.channels[channel]?.pins ?? []) await recorder.trace(pin);
  }

  bulletin(run: RunView): Bulletin {
    const camera = this.#camera, screen = this.#screen;
    const { firmware } = this, board = firmware ? undefined : this.#boards.at(0);
    return {
      snapshot: {
        key: camera && !screen ? `${this.#chapter}:${camera.game.turn}` : null,
        game: camera?.describe() ?? null,
        view: screen ? pictureOf(screen) : camera?.view() ?? null,
        whole: !screen && camera?.whole() || null,
        census: camera && this.#census.take(camera.game),
        channels: this.channels.map(({ name, pins, state }, index) => ({
          name,
          pins: index < (board?.channels.length ?? 0) ? pins.map(({ pin }) => pin) : [],
          state,
        })),
        epoch: this.#epoch,
        boardTime: firmware?.firmware.clock.now() ??
          (board?.link?.probe ? board.link.clock.now() : null),
      },
      present: this.#changesIn({
        run,
        play: this.#seat?.view ?? NO_PLAY,
        device: this.#device(),
        measurements: this.#measurements,
        link: this.#link,
        firmware: firmware?.describe() ?? null,
        serial: firmware?.serial ?? NONE,
        displays: firmware?.displays ?? NONE,
        inspections: camera ? this.#cells.map(({ x, y }) => camera.inspect(x, y)) : [],
        notices: this.#notices,
      }),
      stretches: (firmware ?? this.#devices.recorders.at(0))?.collect() ?? [],
    };
  }

  #changesIn(present: Present): Partial<Present> {
    const before = this.#posted;
    this.#posted = present;
    return Object.fromEntries(
      Object.entries(present).filter(([name, part]) => part !== before[name as keyof Present]),
    );
  }

  /** With several devices, a real one decides the badge: it is the one to take care with. */
  #device(): DeviceView | null {
    const { links } = this.#devices;
    const link = links.findLast(({ clock }) => clock.kind === "wall") ?? this.#boards[0]?.link ??
      links.at(-1);
    const own = this.firmware?.firmware;
    if (own && link?.clock.kind !== "wall") {
      return { name: own.name, clock: "emulated", firmware: null };
    }
    if (!link) return this.#measured;
    const firmware = this.#boards.find((board) => board.link === link)?.firmware ?? null;
    return { name: link.name, clock: link.clock.kind, firmware };
  }

  #followGame(game: Game | undefined): void {
    this.#camera?.detach();
    this.#stopFollowingGame?.();
    this.#stopFollowingGame = game?.on("action", this.#onAction);
    this.#seat?.leave();
    this.#seat = game && new PlayerSeat(game, (error) => this.notify(messageOf(error)));
    this.#camera = game && new GameCamera(game);
    this.#screen = undefined;
    this.closeMoment();
    this.#onChange();
  }

  #followFirmware(devices: Devices, firmware: Firmware): void {
    for (const recorder of devices.recorders) recorder.detach();
    devices.firmware?.releaseAll();
    devices.firmware?.detach();
    devices.firmware = new FirmwareWatch(firmware);
    this.#epoch++;
    this.#onChange();
  }

  #plot(name: string, progress: LinkProgress): void {
    const { seconds, bytesPerSecond, latency, histogram, fraction } = progress;
    const plots = this.#plots.get(name) ?? { name, throughput: [], latency: [] };
    const series = latency === undefined ? "throughput" : "latency";
    // Time that goes back belongs to a new benchmark.
    const earlier = seconds > (plots[series].at(-1)?.[0] ?? 0) ? plots[series] : [];
    const points = [...earlier, [seconds, latency ?? bytesPerSecond]].slice(-KEPT.linkPoints);
    this.#link = { ...plots, [series]: points, fraction, ...histogram && { histogram } };
    this.#plots.set(name, this.#link);
    this.#onChange();
  }
}
