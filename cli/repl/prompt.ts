import process from "node:process";
import { createInterface, type Interface } from "node:readline";
import { Readable } from "node:stream";
import { setImmediate as nextTask } from "node:timers/promises";
import { continues, isUnfinished } from "./continuation.ts";
import { KEPT_LINES, readHistory, writeHistory } from "./history.ts";

type Completer = (line: string) => Promise<[string[], string]>;

/** Reads whole statements: from a terminal with editing, history and completion, or from a pipe. */
export class Prompt implements Disposable {
  readonly interactive = Deno.stdin.isTerminal() && Deno.stdout.isTerminal();
  readonly #editor: Interface;
  readonly #lines: AsyncIterator<string>;
  /** The line after a statement, which was asked for to see if it carries that on. */
  #ahead: Promise<IteratorResult<string>> | undefined;
  #unfinished: string[] = [];
  #waiting = false;
  #closed = false;

  /** `onInterrupt` hears a Ctrl-C that came as a key, as it does on Windows. */
  constructor(complete: Completer, onInterrupt: () => void) {
    // With `cbreak`, Ctrl-C stays a signal, which reaches us even while a line keeps the thread busy.
    if (this.interactive) Deno.stdin.setRaw(true, { cbreak: Deno.build.os !== "windows" });
    this.#editor = createInterface({
      // Given process.stdin, the editor would set a raw mode of its own.
      input: Readable.from(Deno.stdin.readable, { objectMode: false }),
      output: this.interactive ? process.stdout : undefined,
      terminal: this.interactive,
      history: this.interactive ? readHistory() : [],
      historySize: KEPT_LINES,
      completer: (line: string, done: (error: null, found: [string[], string]) => void) =>
        void complete(line).then((found) => done(null, found)),
    });
    this.#editor.on("history", writeHistory).on("SIGINT", onInterrupt)
      .on("close", () => this.#closed = true);
    this.#lines = this.#editor[Symbol.asyncIterator]();
  }

  /** The next statement, or undefined at the end of the input. */
  async read(): Promise<string | undefined> {
    do {
      this.#waiting = true;
      this.#show();
      const { done, value } = await (this.#ahead ?? this.#lines.next());
      this.#ahead = undefined;
      this.#waiting = false;
      if (done && this.#unfinished.length === 0) return undefined;
      if (done) break;
      this.#unfinished.push(value);
    } while (await this.#goesOn(this.#unfinished.join("\n")));
    return this.#unfinished.splice(0).join("\n");
  }

  /** A paste or a pipe brings the next line along. One that has not come is not waited for. */
  async #goesOn(source: string): Promise<boolean> {
    if (isUnfinished(source)) return true;
    const next = await Promise.race([this.#ahead = this.#lines.next(), nextTask()]);
    return next?.done === false && continues(source, next.value);
  }

  /** Drops what has been typed. Returns whether there was any. */
  clear(): boolean {
    const typed = this.#editor.line !== "" || this.#unfinished.length > 0;
    this.#unfinished = [];
    if (this.#closed) return typed;
    this.#editor.write(null, { ctrl: true, name: "e" });
    this.#editor.write(null, { ctrl: true, name: "u" });
    this.#show();
    return typed;
  }

  /** Prints to stderr without tearing the line that is being typed. */
  interject(text: string): void {
    if (this.interactive && this.#waiting) process.stdout.write("\r\x1b[J");
    console.error(text);
    this.redraw();
  }

  redraw(): void {
    if (this.#waiting) this.#show();
  }

  [Symbol.dispose](): void {
    this.#editor.close();
    if (!this.interactive) return;
    try {
      Deno.stdin.setRaw(false);
      if (this.#waiting || this.#closed) console.log();
    } catch { /* The terminal has gone. */ }
  }

  #show(): void {
    if (!this.interactive || this.#closed) return;
    this.#editor.setPrompt(this.#unfinished.length > 0 ? "… " : "> ");
    this.#editor.prompt(this.#editor.line !== "");
  }
}
