// Runs a program on a real pseudo-terminal, and reads its screen as a terminal would show it.
import xterm from "@xterm/headless";
import { libc } from "../../hw/links/libc.ts";
import { openPseudoTerminal } from "../../hw/links/pseudo_terminal.ts";
import { CLI_ARGS, type CliOptions, scratchFolder } from "./cli.ts";

export interface TerminalOptions extends CliOptions {
  readonly columns?: number;
  readonly rows?: number;
}

/** Only a hang takes this long, even on a loaded machine. */
const PATIENCE_MS = 90_000;

/** A terminal with no program on it. */
export function emulatedTerminal(cols: number, rows: number): xterm.Terminal {
  return new xterm.Terminal({ cols, rows, allowProposedApi: true });
}

export function feed(terminal: xterm.Terminal, output: string | Uint8Array): Promise<void> {
  return new Promise((resolve) => terminal.write(output, resolve));
}

/** The rows in view, or with `from` 0 also those scrolled away, without trailing blanks. */
export function linesOf(terminal: xterm.Terminal, from = terminal.buffer.active.baseY): string[] {
  const { active } = terminal.buffer;
  return Array.from(
    { length: active.length - from },
    (_, row) => active.getLine(from + row)!.translateToString(true, 0, terminal.cols).trimEnd(),
  );
}

/** `await using terminal = startInTerminal(["play"])` runs a `gridbench` command. */
export function startInTerminal(args: string[], options: TerminalOptions = {}): TerminalSession {
  return new TerminalSession([Deno.execPath(), ...CLI_ARGS, ...args], options);
}

export class TerminalSession implements AsyncDisposable {
  readonly xterm: xterm.Terminal;
  /** Everything that the program has written, escape sequences included. */
  output = "";
  readonly #pty = openPseudoTerminal();
  readonly #decoder = new TextDecoder();
  readonly #child: Deno.ChildProcess;
  readonly #settingsAtStart: string;
  #status: Deno.CommandStatus | undefined;

  constructor(command: string[], { columns = 80, rows = 24, cwd, env }: TerminalOptions = {}) {
    this.xterm = emulatedTerminal(columns, rows);
    // A line editor asks the terminal where the cursor is.
    this.xterm.onData((answer) => this.type(answer));
    this.resize(columns, rows);
    this.#settingsAtStart = this.#stty("-g");
    const { NO_COLOR: _, FORCE_COLOR: __, ...inherited } = Deno.env.toObject();
    // The first terminal that a new session opens controls it, so Ctrl-C and resizing send signals.
    this.#child = new Deno.Command("sh", {
      args: ["-c", 'exec "$@" <>"$0" >&0 2>&0', this.#pty.path, ...command],
      cwd: cwd ?? scratchFolder(),
      clearEnv: true,
      env: { ...inherited, TERM: "xterm-256color", COLORTERM: "truecolor", CI: "", ...env },
      detached: true,
    }).spawn();
    this.#child.status.then((status) => this.#status = status);
  }

  /** Sends keys: "\r" is Enter, "\x03" Ctrl-C and "\x1b[A" the up arrow. */
  type(keys: string): void {
    const bytes = new TextEncoder().encode(keys);
    const sent = libc.write(this.#pty.fd, bytes, BigInt(bytes.length));
    if (sent !== bytes.length) {
      throw new Error(`The terminal took ${sent} of ${bytes.length} bytes`);
    }
  }

  /** What was in view when the last wait ended. */
  screen(): string {
    return linesOf(this.xterm).join("\n");
  }

  /** The screen, after all that has scrolled off it. */
  transcript(): string {
    return linesOf(this.xterm, 0).join("\n").trimEnd();
  }

  /** Waits until the screen shows this, and returns the screen. */
  async waitFor(wanted: string | RegExp | ((screen: string) => boolean)): Promise<string> {
    await this.#until(String(wanted), () => {
      if (typeof wanted === "function") return wanted(this.screen());
      return typeof wanted === "string"
        ? this.screen().includes(wanted)
        : wanted.test(this.screen());
    });
    return this.screen();
  }

  /** Waits for the program's end, and returns its exit code. */
  async exited(): Promise<number> {
    await this.#until("the program's end", (ended) => ended);
    return this.#status!.code;
  }

  resize(columns: number, rows: number): void {
    this.xterm.resize(columns, rows);
    this.#stty("cols", `${columns}`, "rows", `${rows}`);
  }

  kill(signal: Deno.Signal): void {
    this.#child.kill(signal);
  }

  /** What the program has changed and not put back. It is empty for a restored terminal. */
  leftChanged(): string[] {
    const { modes, buffer } = this.xterm;
    const changed = {
      "line settings": this.#stty("-g") !== this.#settingsAtStart,
      "alternate screen": buffer.active.type === "alternate",
      "hidden cursor": this.output.lastIndexOf("\x1b[?25l") > this.output.lastIndexOf("\x1b[?25h"),
      "mouse reports": modes.mouseTrackingMode !== "none",
      "no wrapping": !modes.wraparoundMode,
    };
    return Object.entries(changed).filter(([, is]) => is).map(([what]) => what);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    try {
      // The program leads a process group of its own, which holds its children too.
      if (!this.#status) Deno.kill(-this.#child.pid, "SIGKILL");
    } catch { /* It has just ended. */ }
    await this.#child.status;
    libc.close(this.#pty.fd);
    this.xterm.dispose();
  }

  async #until(what: string, met: (ended: boolean) => boolean): Promise<void> {
    const deadline = performance.now() + PATIENCE_MS;
    while (true) {
      const ended = this.#status !== undefined;
      await this.#drain();
      if (met(ended)) return;
      if (ended || performance.now() > deadline) {
        const why = ended ? `The program ended with ${this.#status!.code}` : "Time ran out";
        throw new Error(`${why} while waiting for ${what}:\n${this.screen()}`);
      }
      await new Promise((resolve) => setTimeout(resolve, 10));
    }
  }

  async #drain(): Promise<void> {
    const buffer = new Uint8Array(65_536);
    for (let count; (count = libc.read(this.#pty.fd, buffer, BigInt(buffer.length))) > 0;) {
      const text = this.#decoder.decode(buffer.subarray(0, count), { stream: true });
      this.output += text;
      await feed(this.xterm, text);
    }
  }

  #stty(...args: string[]): string {
    const { success, stdout, stderr } = new Deno.Command("stty", {
      args: [Deno.build.os === "darwin" ? "-f" : "-F", this.#pty.path, ...args],
    }).outputSync();
    if (!success) throw new Error(new TextDecoder().decode(stderr));
    return new TextDecoder().decode(stdout);
  }
}
