import { setTimeout as delay } from "node:timers/promises";
import { checkOptions } from "../../base/checks.ts";
import { fileProblem, UsageError } from "../../base/errors.ts";
import type { Clock } from "../links/clock.ts";
import type { PinProbe } from "../links/link.ts";
import { EmulatedClock } from "./emulated_clock.ts";
import { loadUno } from "./firmware_file.ts";
import { UNEXPECTED_RESETS } from "./running_chip.ts";
import type { ServedTerminal } from "./served_terminal.ts";
import type { Uno } from "./uno.ts";
import { UsbBridge } from "./usb_bridge.ts";

export interface EmulateOptions {
  /** A .hex or ELF file. The default is gridbench's own firmware. */
  readonly firmware?: string;
  /** A symbolic link to make to the terminal, so that clients have a fixed name for it. */
  readonly link?: string;
  /** Hears of a crash, of a reset that the firmware caused, and of what is not modelled. */
  readonly onTrouble?: (message: string) => void;
}

/** An emulated Uno that runs in real time behind a pseudo-terminal. */
export interface Emulation extends AsyncDisposable {
  /** The terminal that clients open. */
  readonly path: string;
  readonly probe: Required<PinProbe>;
  readonly clock: Clock;
  close(): Promise<void>;
}

/** How often a client's leaving, or the emulation's end, is noticed. */
const TIDY_MS = 50;
/** Bytes that wait for the emulated line. Beyond them, a client's writes block as on a real port. */
const BACKLOG_BYTES = 2048;
/** Bytes that wait for a client which does not read. Later ones are lost. */
const UNREAD_BYTES = 65_536;

class TerminalBridge implements Emulation {
  readonly path: string;
  readonly clock: EmulatedClock;
  readonly #usb: UsbBridge;
  readonly #unread = new Uint8Array(UNREAD_BYTES);
  #unreadCount = 0;
  readonly #serving: Promise<void>;
  #closed = false;

  constructor(
    readonly probe: Uno,
    private readonly terminal: ServedTerminal,
    private readonly link?: string,
  ) {
    this.path = terminal.path;
    this.#usb = new UsbBridge(probe, {}, (byte) => {
      if (this.#unreadCount < UNREAD_BYTES) this.#unread[this.#unreadCount++] = byte;
    });
    this.clock = new EmulatedClock(probe.core, true);
    this.clock.afterSlice = () => this.#deliver();
    this.#serving = this.#serve();
  }

  close(): Promise<void> {
    this.#closed = true;
    this.clock.stop();
    return this.#serving;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #serve(): Promise<void> {
    const { terminal } = this;
    for (let tidiedAt = performance.now(); !this.#closed;) {
      if (this.#usb.backlog >= BACKLOG_BYTES) await delay(2);
      else {
        await terminal.waitForInput(TIDY_MS);
        this.#accept(terminal.read(BACKLOG_BYTES));
      }
      if (performance.now() - tidiedAt < TIDY_MS) continue;
      if (terminal.tidyUp()) this.#unreadCount = 0;
      tidiedAt = performance.now();
    }
    if (this.link && linkTarget(this.link) === this.path) Deno.removeSync(this.link);
    terminal.close();
  }

  #accept(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    this.clock.catchUp();
    this.#usb.send(bytes);
    this.clock.noteTraffic();
  }

  #deliver(): void {
    // A pseudo-terminal carries a rate, but no framing: Linux forces it to eight bits, no parity.
    this.#usb.settings = { baud: this.terminal.baud };
    if (this.#unreadCount === 0) return;
    const written = this.terminal.write(this.#unread.subarray(0, this.#unreadCount));
    this.#unread.copyWithin(0, written, this.#unreadCount);
    this.#unreadCount -= written;
    if (written > 0) this.clock.noteTraffic();
  }
}

function linkTarget(path: string): string | undefined {
  try {
    return Deno.readLinkSync(path);
  } catch {
    return undefined;
  }
}

/** Replaces only a link to a pseudo-terminal, such as a killed run leaves behind. */
function makeLink(link: string, target: string): void {
  try {
    if (/^\/dev\/(pts\/|ttys)\d+$/.test(linkTarget(link) ?? "")) Deno.removeSync(link);
    Deno.symlinkSync(target, link);
  } catch (error) {
    const why = error instanceof Deno.errors.AlreadyExists
      ? "something else has that name\nRemove it, or choose another path."
      : fileProblem(error);
    throw new UsageError(`Cannot make the link ${link}: ${why}`);
  }
}

function reportTrouble(uno: Uno, report: (message: string) => void): void {
  uno.warnings.listen(report);
  uno.crashes.listen(({ message }) => report(`The firmware has crashed: ${message}`));
  uno.resets.listen(({ cause }) =>
    UNEXPECTED_RESETS[cause] && uno.core.warn(UNEXPECTED_RESETS[cause])
  );
}

/** Puts an emulated Uno on a new pseudo-terminal, for any serial program, until it is closed. */
export async function emulateOnTerminal(options: EmulateOptions = {}): Promise<Emulation> {
  checkOptions("the emulator", options, ["firmware", "link", "onTrouble"]);
  const { firmware, link, onTrouble } = options;
  if (Deno.build.os === "windows") {
    throw new UsageError(
      "Cannot emulate on a terminal: Windows has no pseudo-terminals\nUse the device uno, or WSL.",
    );
  }
  const uno = await loadUno(firmware);
  if (onTrouble) reportTrouble(uno, onTrouble);
  const terminal = new (await import("./served_terminal.ts")).ServedTerminal();
  try {
    if (link !== undefined) makeLink(link, terminal.path);
  } catch (error) {
    terminal.close();
    throw error;
  }
  return new TerminalBridge(uno, terminal, link);
}
