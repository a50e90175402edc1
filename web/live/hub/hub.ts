import type { Socket } from "../../../components/context.ts";
import {
  type Command,
  type Lane,
  type LiveState,
  type Lookout,
  NO_PLAY,
  type Present,
} from "../../../components/live/state.ts";
import type { Bulletin } from "../bulletin.ts";
import type { Mailbox } from "../mailbox.ts";
import { PinLog } from "./pin_log.ts";
import { type Cell, Tab } from "./tab.ts";
import { Timeline } from "./timeline.ts";

const FRAME_MS = 1000 / 60;
/** Lanes are the largest part, and nobody reads them faster. */
const LANES_EVERY_MS = 200;
const STALLED_AFTER_MS = 700;
const RECORDING_PATIENCE_MS = 15_000;
const MOST_TABS = 200;

/** Keeps the newest state and the timeline on the dashboard's thread, and tells the tabs. */
export class Hub {
  readonly #mailbox: Mailbox;
  readonly #wakeScript: () => void;
  readonly #timeline = new Timeline();
  readonly #pins = new Map<number, PinLog>();
  readonly #tabs = new Set<Tab>();
  #present: Present = {
    run: { name: "", phase: "waiting", paused: false, speed: null, scripted: true, tasks: [] },
    play: NO_PLAY,
    device: null,
    measurements: [],
    link: null,
    firmware: null,
    serial: [],
    displays: [],
    inspections: [],
    notices: [],
  };
  #recording: PromiseWithResolvers<string | undefined> | undefined;
  #epoch = 0;
  #lanes: { at: number; lanes: Lane[] } = { at: -Infinity, lanes: [] };
  #mailedAt = 0;
  #toldAt = 0;
  #telling = false;

  /** `wakeScript` makes an idle script's thread look in the mailbox. */
  constructor(mailbox: Mailbox, wakeScript: () => void) {
    this.#mailbox = mailbox;
    this.#wakeScript = wakeScript;
  }

  get full(): boolean {
    return this.#tabs.size >= MOST_TABS;
  }

  receive({ snapshot, present, stretches, recording }: Bulletin): void {
    if (recording) this.#recording?.resolve(recording.text);
    if (snapshot.epoch !== this.#epoch) this.#pins.clear();
    // The lanes of a run that has just ended stay for good, so they must be its last.
    if (snapshot.epoch !== this.#epoch || present.run?.phase !== this.#present.run.phase) {
      this.#lanes.at = -Infinity;
    }
    this.#epoch = snapshot.epoch;
    this.#timeline.add(snapshot);
    this.#present = { ...this.#present, ...present };
    for (const stretch of stretches) {
      if (!this.#pins.has(stretch.pin)) this.#pins.set(stretch.pin, new PinLog(stretch.pin));
      this.#pins.get(stretch.pin)!.add(stretch);
    }
    this.#tellSoon();
  }

  state({ whole, at }: Lookout = { whole: false, at: null }, cell?: Cell): LiveState {
    const { first, last } = this.#timeline;
    const moment = this.#timeline.at(at ?? last);
    const sameBoard = moment.epoch === this.#epoch;
    return {
      ...this.#present,
      ...at !== null && { inspections: cell ? [this.#timeline.inspect(at, cell.x, cell.y)] : [] },
      game: moment.game,
      grid: whole && moment.whole || moment.view,
      channels: moment.channels,
      pins: at === null
        ? this.#newestLanes()
        : this.#lanesUntil(sameBoard && moment.boardTime || 0),
      timeline: {
        first,
        last,
        at: at === null ? null : Math.max(first, Math.min(last, at)),
        hasWhole: moment.whole !== null,
      },
      stalled: this.#mailbox.hasMail && performance.now() - this.#mailedAt >= STALLED_AFTER_MS,
    };
  }

  /** Asks the script's thread for its game's recording. Those who ask meanwhile share the answer. */
  async recording(): Promise<string | undefined> {
    if (this.#recording) return await this.#recording.promise;
    const { promise, resolve } = this.#recording = Promise.withResolvers<string | undefined>();
    const timer = setTimeout(resolve, RECORDING_PATIENCE_MS);
    this.#command({ type: "record" });
    const text = await promise;
    clearTimeout(timer);
    this.#recording = undefined;
    return text;
  }

  /** Starts telling a socket of changes, beginning with the whole state. */
  join(socket: Socket): Tab {
    const tab: Tab = new Tab(socket, {
      state: (lookout, cell) => this.state(lookout, cell),
      command: (command) => this.#command(command),
      leave: () => this.#tabs.delete(tab),
    });
    this.#tabs.add(tab);
    tab.update();
    return tab;
  }

  #command(command: Command): void {
    const wasEmpty = this.#mailbox.send(command);
    if (!wasEmpty) return;
    this.#mailedAt = performance.now();
    this.#wakeScript();
    setTimeout(() => this.#mailbox.hasMail && this.#tellSoon(), STALLED_AFTER_MS);
  }

  #newestLanes(): Lane[] {
    const now = performance.now();
    if (now - this.#lanes.at >= LANES_EVERY_MS) {
      this.#lanes = { at: now, lanes: this.#lanesUntil(Infinity) };
    }
    return this.#lanes.lanes;
  }

  #lanesUntil(seconds: number): Lane[] {
    const lanes = [...this.#pins.values()].flatMap((log) => log.laneUntil(seconds) ?? []);
    // A board's lanes keep the order of its channels.
    return this.#present.firmware ? lanes.sort((a, b) => a.pin - b.pin) : lanes;
  }

  /** At once after a quiet time, so that a key shows quickly; otherwise once a frame. */
  #tellSoon(): void {
    if (this.#telling) return;
    const tell = () => {
      this.#telling = false;
      this.#toldAt = performance.now();
      for (const tab of this.#tabs) tab.update();
    };
    const waitMs = this.#toldAt + FRAME_MS - performance.now();
    this.#telling = waitMs > 0;
    if (this.#telling) setTimeout(tell, waitMs);
    else tell();
  }
}
