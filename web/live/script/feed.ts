import { UsageError } from "../../../base/errors.ts";
import type { Command, RunView, Task } from "../../../components/live/state.ts";
import type { Bench } from "../../../runner/bench.ts";
import { messageOf } from "../../../runner/faults.ts";
import type { ScenarioResult, Watcher } from "../../../runner/run_scenario.ts";
import type { Bulletin } from "../bulletin.ts";
import type { Mailbox } from "../mailbox.ts";
import { Allowance } from "./allowance.ts";
import { setByHand } from "./by_hand.ts";
import type { FirmwareWatch } from "./firmware_watch.ts";
import { Observer } from "./observer.ts";
import { Pacer } from "./pacer.ts";

/** A script can change a game with no event to tell of it, so it is also looked at this often. */
const GLANCE_MS = 100;

export interface FeedOptions {
  /** A person, not a script, makes the moves: "all off" has nothing to pause. */
  readonly interactive?: boolean;
  /** False where no script runs that could be paused. With `tasks`, none does. */
  readonly scripted?: boolean;
  /** Called at "all off", to stop what drives a device without a bench. */
  readonly onAllOff?: () => void;
  /** What the page may start, and what starts it. */
  readonly tasks?: { readonly offered: readonly Task[]; start(task: Task): void };
}

/** The dashboard's end on the script's thread: it posts what happens, and obeys the page. */
export class Feed implements Watcher {
  readonly #mailbox: Mailbox;
  readonly #post: (bulletin: Bulletin) => void;
  readonly #options: FeedOptions;
  readonly #pacer = new Pacer();
  readonly #allowance = new Allowance();
  readonly #observer = new Observer({
    onAction: () => this.#beforeAction(),
    onChange: () => this.#afterChange(),
  });
  readonly #glances = setInterval(() => this.#publish(), GLANCE_MS);
  #bench: Bench | undefined;
  #name = "";
  #phase: RunView["phase"] = "waiting";
  #obeying = false;
  #publishing = false;
  /** The pacer let the script out of a sleep, which covers its next action too. */
  #turnTaken = false;
  #mailArrived = Promise.withResolvers<void>();

  constructor(mailbox: Mailbox, post: (bulletin: Bulletin) => void, options: FeedOptions = {}) {
    this.#mailbox = mailbox;
    this.#post = post;
    this.#options = options;
    Deno.unrefTimer(this.#glances);
  }

  begin(name: string, bench: Bench): void {
    this.#bench = bench;
    this.#name = name;
    this.#phase = "running";
    this.#observer.follow(name, bench);
    bench.afterSleep = (seconds) => this.#afterSleep(seconds);
    // The last turn keeps its channels, which closing the bench is about to make safe.
    bench.defer(() => {
      this.#publish();
      this.#observer.closeMoment();
    });
    this.#publish();
  }

  end({ outcome, error }: ScenarioResult): void {
    this.#phase = outcome;
    // A crash has a place of its own on the page.
    const crash = this.#observer.firmware?.firmware.crash;
    const shown = crash && error?.message.endsWith(crash.message);
    if (error && !shown && !this.#mailbox.interrupted) this.#observer.notify(error.message);
    this.#publish();
  }

  /** Shows a benchmark that runs on no link of the bench's. */
  readonly plot: Observer["plot"] = (...news) => this.#observer.plot(...news);

  /** Carries out the page's commands. The event loop calls it, so the script is between steps. */
  checkMail(): void {
    this.#obey({ mayAct: true });
  }

  stop(): void {
    clearInterval(this.#glances);
  }

  /** A script that never yields is held here, with its whole thread. */
  #beforeAction(): void {
    if (this.#obeying) return;
    this.#publishSoon();
    if (this.#mailbox.hasMail) this.#obey({ mayAct: false });
    const held = this.#pacer.holdsBack && !this.#turnTaken;
    this.#turnTaken = false;
    if (this.#allowance.covers || held) this.#publish();
    while (held && this.#pacer.waitMs > 0 && !this.#mailbox.interrupted) {
      this.#mailbox.block(this.#pacer.waitMs);
      this.#obey({ mayAct: false });
    }
    if (held) this.#pacer.takeTurn();
    if (this.#mailbox.interrupted && !this.#options.interactive) throw new Error("Interrupted");
  }

  /** A script that sleeps is held here instead, which lets the board and its plots carry on. */
  async #afterSleep(seconds: number): Promise<void> {
    this.#allowance.creditSleep(seconds * 1000);
    if (!this.#pacer.holdsBack) return;
    while (this.#pacer.waitMs > 0 && !this.#mailbox.interrupted) {
      const timer = setTimeout(this.#mailArrived.resolve, Math.min(this.#pacer.waitMs, 1000));
      await this.#mailArrived.promise;
      clearTimeout(timer);
      this.#mailArrived = Promise.withResolvers();
    }
    this.#pacer.takeTurn();
    this.#turnTaken = true;
  }

  #afterChange(): void {
    if (this.#obeying) return;
    this.#publishSoon();
    // With a game, its next action does both, at a time when grid and channels agree.
    if (this.#observer.game) return;
    if (this.#mailbox.hasMail) this.#obey({ mayAct: false });
    else if (this.#allowance.covers) this.#publish();
  }

  #obey({ mayAct }: { mayAct: boolean }): void {
    if (this.#obeying) return;
    this.#obeying = true;
    for (const command of this.#mailbox.receive()) {
      try {
        this.#carryOut(command, mayAct);
      } catch (error) {
        this.#observer.notify(messageOf(error));
      }
      if (["act", "key", "click"].includes(command.type)) this.#publish();
    }
    this.#obeying = false;
    this.#mailArrived.resolve();
    this.#publish();
  }

  #carryOut(command: Command, mayAct: boolean): void {
    const observer = this.#observer, pacer = this.#pacer;
    if (command.type === "inspect") return observer.inspect(command.x, command.y);
    if (command.type === "record") {
      return this.#publish({ text: observer.game && JSON.stringify(observer.game.recording()) });
    }
    if (command.type === "speed") return void (pacer.speed = command.turnsPerSecond);
    if (command.type === "resume") return void (pacer.paused = false);
    if (command.type === "start") {
      const { tasks } = this.#options;
      return tasks?.offered.includes(command.task) ? tasks.start(command.task) : undefined;
    }
    if (this.#phase !== "running") {
      return observer.notify("The run has ended; its outputs are safe.");
    }
    switch (command.type) {
      case "pause":
        return pacer.pause();
      case "step":
        return pacer.step();
      case "allOff":
        // A script that carried on would switch them back on in its next turn.
        if (!this.#options.interactive && this.#scripted) pacer.pause();
        this.#bench?.makeSafe();
        observer.firmware?.releaseAll();
        return this.#options.onAllOff?.();
      case "serial":
        return void this.#firmware.type(command.text).catch((error) => {
          observer.notify(messageOf(error));
        });
      case "input":
        return this.#firmware.hold(command.pin, command.value);
      case "set":
        return setByHand(observer.channels[command.channel], command.value);
      case "measure":
        return void observer.trace(command.channel).catch((error) => {
          observer.notify(messageOf(error));
        });
      case "act":
      case "key":
      case "click":
      case "resize":
        if (mayAct) return observer.seat?.obey(command);
        return observer.notify("The script is in the middle of a move, so yours was left out.");
    }
  }

  get #firmware(): FirmwareWatch {
    const { firmware } = this.#observer;
    if (!firmware) throw new UsageError("Cannot reach a firmware: the run has opened none");
    return firmware;
  }

  get #scripted(): boolean {
    return this.#options.scripted ?? this.#options.tasks === undefined;
  }

  #publishSoon(): void {
    if (this.#publishing) return;
    this.#publishing = true;
    setTimeout(() => {
      this.#publishing = false;
      if (this.#allowance.covers) this.#publish();
    });
  }

  #publish(recording?: Bulletin["recording"]): void {
    const { paused, speed } = this.#pacer;
    const tasks = this.#options.tasks?.offered ?? [];
    const scripted = this.#scripted;
    const run = { name: this.#name, phase: this.#phase, paused, speed, scripted, tasks };
    this.#allowance.spend(() => this.#post({ ...this.#observer.bulletin(run), recording }));
  }
}
