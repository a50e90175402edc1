import { format } from "node:util";
import { checkKeys } from "../base/checks.ts";
import { EXIT_CODES, fileProblem, UsageError } from "../base/errors.ts";
import { plain } from "../base/text.ts";
import { type Duration, toSeconds } from "../base/units.ts";
import { AnsiRenderer } from "../core/console/ansi_renderer.ts";
import { checkChoice, whole } from "../core/console/checks.ts";
import { type Colour, toRgb } from "../core/console/colour.ts";
import { COLOUR_DEPTHS, type ColourDepth, TERMINAL_COLOUR } from "../core/console/palette.ts";
import type { Screen } from "../core/console/screen.ts";
import { type Input, isCharacter } from "../core/ui/input.ts";
import { Loop, type LoopClock, type LoopOptions } from "../core/ui/loop.ts";
import { Panel } from "../core/ui/panel.ts";
import { colourDepth } from "./colour_depth.ts";
import { frameClock } from "./frame_clock.ts";
import { InputQueue } from "./input_queue.ts";
import { writeOutput } from "./output.ts";
import { hookProcess } from "./process_hooks.ts";

/** How `openTerminal` sets the terminal up. */
export interface TerminalOptions {
  /** Both give keys at once. Ctrl-C interrupts under "cbreak", the default, and is a key under "raw". */
  readonly mode?: "cbreak" | "raw";
  /** Shows typed characters at the cursor. */
  readonly echo?: boolean;
  /** Shows the cursor, which is hidden by default. */
  readonly cursor?: boolean;
  /** Reports clicks, drags and the wheel. */
  readonly mouse?: boolean;
  /** By default, what the terminal says that it takes. */
  readonly colours?: ColourDepth;
  /** What white text and a black background are drawn as; "terminal" is the terminal's own. */
  readonly defaultColours?: { readonly fg?: Colour; readonly bg?: Colour };
  /** The file that `log` appends to. */
  readonly log?: string;
  /** Called on a signal or a hang-up, with the terminal restored, in place of exiting with 130. */
  readonly onInterrupt?: () => void;
}

/** What `terminal.loop` draws, and whom it tells of input. */
export interface TerminalLoopOptions extends Omit<LoopOptions, "clock" | "render"> {
  /** Real time by default. A test gives a clock that it moves by hand. */
  readonly clock?: LoopClock;
  /** What to draw after each frame's `beforeRender`. */
  readonly screen: Screen | (() => Screen);
  /** Called for each input, before the next tick. */
  readonly input?: (input: Input) => void;
}

const OPTIONS = [
  "mode",
  "echo",
  "cursor",
  "mouse",
  "colours",
  "defaultColours",
  "log",
  "onInterrupt",
];
// The alternate screen without line wrapping; reports of buttons and drags, in SGR form.
const ENTER = "\x1b[?1049h\x1b[?7l", LEAVE = "\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l";
const MOUSE_ON = "\x1b[?1002h\x1b[?1006h", MOUSE_OFF = "\x1b[?1006l\x1b[?1002l";
/** Whoever else hears the signal, such as a bench making its outputs safe, gets this long. */
const INTERRUPT_GRACE_MS = 1000;

let current: Terminal | undefined;

/** Takes over the terminal until `close`, or until the process ends, however it ends. */
export function openTerminal(options: TerminalOptions = {}): Terminal {
  checkKeys("option", options, OPTIONS);
  if (!Deno.stdin.isTerminal() || !Deno.stdout.isTerminal() || Deno.env.get("TERM") === "dumb") {
    throw new UsageError(
      "Cannot take over the terminal: input or output is not a terminal that can draw\n" +
        "Run this in one, without pipes or redirection.",
    );
  }
  if (current) throw new UsageError("Cannot open the terminal: it is open\nClose it first.");
  return current = new Terminal(options);
}

/** The whole terminal, as a screen to draw on and a source of keys. `openTerminal` gives it. */
export class Terminal implements Disposable {
  /** Whether typed characters show at the cursor. */
  echo: boolean;
  readonly #options: TerminalOptions;
  readonly #renderer: AnsiRenderer;
  readonly #inputs: InputQueue;
  readonly #unhook: () => void;
  readonly #loops = new Set<Loop>();
  #mode: "cbreak" | "raw";
  #cursor: boolean;
  #cursorAt = { x: 0, y: 0 };
  #size = measure();
  #drawn: Screen | undefined;
  #closed = false;

  /** Use `openTerminal`, which first checks that there is a terminal. */
  constructor(options: TerminalOptions) {
    this.#options = options;
    this.echo = options.echo ?? false;
    this.#cursor = options.cursor ?? false;
    this.#mode = checkChoice("mode", options.mode ?? "cbreak", ["cbreak", "raw"]);
    this.#renderer = new AnsiRenderer(
      checkChoice("colour depth", options.colours ?? colourDepth(), COLOUR_DEPTHS),
    );
    this.setDefaultColours(options.defaultColours ?? {});
    this.log(`opened, ${this.width}×${this.height}, colours: ${this.colours}`);
    this.#unhook = hookProcess({
      onExit: () => this.close(),
      onInterrupt: () => this.#interrupt(),
      onResize: () => this.#resize(),
      onSuspend: () => this.#leave(),
      onResume: () => this.#enter(),
    });
    this.#enter();
    this.#inputs = new InputQueue((input) => this.#accept(input), () => this.#interrupt());
  }

  /** In columns. It changes when the window is resized. */
  get width(): number {
    return this.#size.width;
  }

  /** In rows. It changes when the window is resized. */
  get height(): number {
    return this.#size.height;
  }

  /** How many colours it is sent. */
  get colours(): ColourDepth {
    return this.#renderer.depth;
  }

  /** Ctrl-C interrupts under "cbreak", and is a key under "raw". */
  get mode(): "cbreak" | "raw" {
    return this.#mode;
  }

  set mode(mode: "cbreak" | "raw") {
    this.#mode = checkChoice("mode", mode, ["cbreak", "raw"]);
    if (!this.#closed) this.#applyMode();
  }

  /** Whether the cursor shows. */
  get cursor(): boolean {
    return this.#cursor;
  }

  set cursor(shown: boolean) {
    this.#cursor = shown;
    this.#write(`\x1b[?25${shown ? "h" : "l"}`);
  }

  /** Puts the cursor at a cell, where it also returns after each draw. */
  moveCursor(x: number, y: number): void {
    this.#cursorAt = { x: whole("a column", x, 0), y: whole("a row", y, 0) };
    this.#write(this.#toCursor());
  }

  /** Sets what white text and a black background are drawn as; "terminal" is its own. */
  setDefaultColours(colours: { fg?: Colour; bg?: Colour }): void {
    checkKeys("option", colours, ["fg", "bg"]);
    const [fg, bg] = [colours.fg ?? "white", colours.bg ?? "black"]
      .map((colour) => colour === "terminal" ? TERMINAL_COLOUR : toRgb(colour));
    this.#renderer.defaults = { fg, bg };
    if (this.#drawn) this.draw(this.#drawn);
  }

  /** Shows a screen or a panel, by writing the cells that have changed. */
  draw(screen: Screen): void {
    this.#drawn = screen instanceof Panel ? screen.render() : screen.copy();
    const changes = this.#renderer.render(this.#drawn, this.#size);
    if (changes) this.#write(changes + (this.#cursor || this.echo ? this.#toCursor() : ""));
  }

  /** Writes every cell again, as after another program has written over them. */
  redraw(): void {
    this.#renderer.invalidate();
    if (this.#drawn) this.draw(this.#drawn);
  }

  /** The next key, mouse event or resize; with a timeout, nothing once that has passed. */
  input(): Promise<Input>;
  /** As without a timeout, but gives nothing once that has passed. */
  input(timeout: Duration | undefined): Promise<Input | undefined>;
  input(timeout?: Duration): Promise<Input | undefined> {
    if (this.#closed) throw new UsageError("Cannot read the terminal: it is closed");
    return this.#inputs.next(timeout === undefined ? Infinity : toSeconds(timeout));
  }

  /** The next key's character or name. */
  async key(): Promise<string> {
    while (true) {
      const input = await this.input();
      if (input.type === "key") return input.key;
    }
  }

  /** A loop that reads this terminal's input and draws on it. Closing the terminal stops it. */
  loop({ screen, input, tick, clock = frameClock, ...options }: TerminalLoopOptions): Loop {
    const loop = new Loop({
      ...options,
      clock,
      tick: (step) => {
        while (input && this.#inputs.length > 0) input(this.#inputs.poll()!);
        tick?.(step);
      },
      render: () => this.draw(typeof screen === "function" ? screen() : screen),
    });
    this.#loops.add(loop);
    return loop;
  }

  /** Appends a line to the log file, if there is one: `console.log` would spoil the screen. */
  log(...values: unknown[]): void {
    const path = this.#options.log;
    if (path === undefined) return;
    const line = `${new Date().toISOString()} ${plain(format(...values), { keepLines: true })}\n`;
    try {
      Deno.writeTextFileSync(path, line, { append: true });
    } catch (error) {
      throw new UsageError(`Cannot write the log ${path}: ${fileProblem(error)}`);
    }
  }

  /** Gives the terminal back as it was found. */
  close(): void {
    if (this.#closed) return;
    this.#leave();
    this.#closed = true;
    current = undefined;
    this.#unhook();
    this.#inputs.close();
    for (const loop of this.#loops) loop.stop();
  }

  /** Closes it at the end of a `using` block. */
  [Symbol.dispose](): void {
    this.close();
  }

  #enter(): void {
    this.#applyMode();
    this.#write(ENTER + (this.#options.mouse ? MOUSE_ON : "") + this.#toCursor());
    this.cursor = this.#cursor;
    this.#resize();
    this.redraw();
  }

  #leave(): void {
    this.#write((this.#options.mouse ? MOUSE_OFF : "") + LEAVE);
    try {
      Deno.stdin.setRaw(false);
    } catch { /* The terminal has hung up. */ }
  }

  #applyMode(): void {
    // Deno changes the settings that it finds, so one mode must not be laid over the other.
    Deno.stdin.setRaw(false);
    Deno.stdin.setRaw(true, { cbreak: this.#mode === "cbreak" && Deno.build.os !== "windows" });
  }

  #accept(input: Input): boolean {
    this.log("input", JSON.stringify(input));
    if (input.type !== "key") return true;
    // It arrives as a key on Windows, and on a terminal that does not control this process.
    if (input.key === "ctrl+c" && this.#mode === "cbreak") {
      this.#interrupt();
      return false;
    }
    if (this.echo && isCharacter(input.key)) this.#echo(input.key);
    return true;
  }

  /** Prints on what was last drawn, so that the next draw knows what to put right. */
  #echo(character: string): void {
    const screen = (this.#drawn ?? new Panel(this.#size)).copy({ x: 0, y: 0, ...this.#size });
    const { x, y } = this.#cursorAt;
    this.#cursorAt.x += screen.print(x, y, character, { markup: false, wrap: false }).width;
    this.draw(screen);
    this.#write(this.#toCursor());
  }

  #resize(): void {
    const size = measure();
    if (size.width === this.width && size.height === this.height) return;
    this.#size = size;
    this.redraw();
    this.#inputs?.put({ type: "resize", ...size });
  }

  #interrupt(): void {
    this.close();
    if (this.#options.onInterrupt) return this.#options.onInterrupt();
    Deno.exitCode = EXIT_CODES.interrupted;
    setTimeout(() => Deno.exit(EXIT_CODES.interrupted), INTERRUPT_GRACE_MS);
  }

  #toCursor(): string {
    return `\x1b[${this.#cursorAt.y + 1};${this.#cursorAt.x + 1}H`;
  }

  #write(text: string): void {
    if (!this.#closed) writeOutput(text);
  }
}

/** A terminal on a serial line, or one that was never sized, reports 0×0. */
function measure(): { width: number; height: number } {
  try {
    const { columns, rows } = Deno.consoleSize();
    return { width: Math.min(columns || 80, 2048), height: Math.min(rows || 24, 2048) };
  } catch {
    return { width: 80, height: 24 };
  }
}
