// The syntax of a value change dump (IEEE 1364, section 18), word by word.
import type { CaptureFile } from "../capture_file.ts";
import { rateOfInterval } from "../quantities.ts";
import { quoted } from "../reader.ts";
import { linesOf, SIGROK_REMARK } from "../text.ts";

export interface Variable {
  /** With its scopes, and without a vector's range: "top.cpu.count". */
  readonly name: string;
  readonly id: string;
  readonly type: string;
  readonly width: number;
  /** The numbers of a vector's first and last bit, as they are written. */
  readonly range: readonly [number, number];
}

export interface Header {
  readonly variables: readonly Variable[];
  readonly ticksPerSecond: number | undefined;
  /** The first comment, where sigrok notes its sample rate. */
  readonly comment: string;
}

/** Takes a value as it is written, without the `b` or `r` in front. */
export type ValueListener = (time: number, value: string) => void;

const VARIABLE_LIMIT = 1e6;
const NAMES_LIMIT_BYTES = 200e6;
const SECTION_LIMIT_WORDS = 100;
const DUMPS = ["$dumpvars", "$dumpall", "$dumpon", "$dumpoff"];
/** Verilog's four states, and the other five of VHDL's std_logic. */
const BITS = /^[01xzuwlh-]+$/i;
const BIT_CHARACTERS = "01xXzZuUwWlLhH-";

class Parser {
  start = NaN;
  time = 0;
  line = 0;
  /** Set once the definitions have ended. */
  listeners: Map<string, ValueListener[]> | undefined;
  readonly #variables: Variable[] = [];
  #comment = "";
  readonly #scopes: string[] = [];
  #nameBytes = 0;
  #ticksPerSecond: number | undefined;
  #section: { keyword: string; line: number; words: string[] } | undefined;
  #dump: { keyword: string; line: number } | undefined;
  /** A vector's or a real's value, which waits for its identifier. */
  #value: string | undefined;
  /** Taken from times that are too large for a double to hold exactly. */
  #origin = 0n;

  constructor(
    readonly file: CaptureFile,
    readonly onHeader: (header: Header) => Map<string, ValueListener[]>,
  ) {}

  word(word: string): void {
    const first = word[0];
    if (this.#section) {
      if (word === "$end") this.#endSection(this.#section);
      else if (this.#section.words.length < SECTION_LIMIT_WORDS) this.#section.words.push(word);
    } else if (this.#value !== undefined) {
      this.#change(word, this.#value);
      this.#value = undefined;
    } else if (first === "$") this.#keyword(word);
    else if (!this.listeners) throw this.#refuse(`${quoted(word)} stands among the definitions`);
    else if (first === "#") this.#advance(word);
    else if (BIT_CHARACTERS.includes(first)) {
      if (word.length === 1) this.#value = word;
      else this.#change(word.slice(1), first);
    } else if ("bB".includes(first) ? BITS.test(word.slice(1)) : "rRsS".includes(first)) {
      this.#value = word.slice(1);
    } else throw this.#refuse(`${quoted(word)} is neither a time nor a value`);
  }

  finish(): void {
    const open = this.#section ?? this.#dump;
    const place = open
      ? `inside the ${open.keyword.slice(0, 40)} of line ${open.line}`
      : this.#value !== undefined
      ? "inside a value change"
      : !this.listeners
      ? "before $enddefinitions"
      : Number.isNaN(this.start) && "before any value";
    if (place) throw this.file.refuse(`it is cut off at line ${this.line}, ${place}`);
  }

  #keyword(keyword: string): void {
    if (keyword === "$end") this.#dump = undefined;
    else if (!DUMPS.includes(keyword)) this.#section = { keyword, line: this.line, words: [] };
    else {
      this.#endDefinitions();
      this.#dump = { keyword, line: this.line };
    }
  }

  #endSection({ keyword, words }: { keyword: string; words: string[] }): void {
    this.#section = undefined;
    if (this.listeners) return;
    if (keyword === "$scope") this.#scopes.push(`${this.#scopes.at(-1) ?? ""}${scopeName(words)}`);
    else if (keyword === "$upscope") this.#scopes.pop();
    else if (keyword === "$var") this.#declare(words);
    else if (keyword === "$enddefinitions") this.#endDefinitions();
    else if (keyword === "$comment") this.#comment ||= words.join(" ");
    else if (keyword === "$timescale") {
      this.#ticksPerSecond = rateOfInterval(words.join(""));
      if (!this.#ticksPerSecond) throw this.#refuse(`${quoted(words.join(" "))} is no timescale`);
    }
    if (this.#scopes.length > 1000) throw this.#refuse("scopes nest past the limit of 1000");
  }

  #declare([type, size, id, ...words]: string[]): void {
    const width = Number(size);
    if (words.length === 0 || !Number.isSafeInteger(width) || width < 0) {
      throw this.#refuse("a $var lacks its size, identifier or name");
    }
    const reference = words.join(" ").replace(/ \[/g, "[");
    const [range = "", from, to] = /\[(-?\d{1,9}):(-?\d{1,9})\]$/.exec(reference) ?? [];
    const name = (this.#scopes.at(-1) ?? "") + reference.slice(0, reference.length - range.length);
    this.#variables.push({ name, id, type, width, range: range ? [+from, +to] : [width - 1, 0] });
    if (
      this.#variables.length > VARIABLE_LIMIT ||
      (this.#nameBytes += name.length) > NAMES_LIMIT_BYTES
    ) throw this.#refuse("the variables pass the limit of a million, or 200 MB of names");
  }

  #endDefinitions(): void {
    if (this.listeners) return;
    const variables = this.#variables;
    this.listeners = this.onHeader({
      variables,
      ticksPerSecond: this.#ticksPerSecond,
      comment: this.#comment,
    });
    const nobody: ValueListener[] = [];
    for (const { id } of variables) if (!this.listeners.has(id)) this.listeners.set(id, nobody);
  }

  #advance(word: string): void {
    if (!/^#\d{1,30}(\.\d+)?$/.test(word)) throw this.#refuse(`${quoted(word)} is no time`);
    let time = +word.slice(1);
    if (time > Number.MAX_SAFE_INTEGER || this.#origin > 0n) {
      const exact = BigInt(word.slice(1).split(".")[0]);
      if (Number.isNaN(this.start)) this.#origin = exact;
      time = Number(exact - this.#origin);
    }
    if (time < this.time) {
      throw this.#refuse(`the time ${word} is before the one above it\nIs the file cut off?`);
    }
    if (Number.isNaN(this.start)) this.start = time;
    this.time = time;
    this.#dump = undefined;
  }

  #change(id: string, value: string): void {
    const listeners = this.listeners!.get(id);
    if (!listeners) throw this.#refuse(`no $var declares the identifier ${quoted(id)}`);
    if (Number.isNaN(this.start)) this.start = 0;
    for (const listener of listeners) listener(this.time, value);
  }

  #refuse(why: string): Error {
    return this.file.refuse(`at line ${this.line}, ${why}`);
  }
}

function scopeName([_kind, ...name]: string[]): string {
  return name.length > 0 ? `${name.join(" ")}.` : "";
}

/** Reads a whole dump. `onHeader` says who listens to which identifier. Times are in ticks. */
export async function parseVcd(
  file: CaptureFile,
  onHeader: (header: Header) => Map<string, ValueListener[]>,
): Promise<{ start: number; end: number; unendedLine?: number }> {
  const parser = new Parser(file, onHeader);
  let unendedLine;
  for await (const { lines, number, unended } of linesOf(file)) {
    if (unended) unendedLine = number;
    for (const [index, line] of lines.entries()) {
      parser.line = number + index;
      if (SIGROK_REMARK.test(line) && !line.includes("$end")) continue;
      let from = 0;
      for (let at = 0; at <= line.length; at++) {
        if (at < line.length && line.charCodeAt(at) > 32) continue;
        if (at > from) parser.word(line.slice(from, at));
        from = at + 1;
      }
    }
  }
  parser.finish();
  return { start: parser.start, end: parser.time, unendedLine };
}
