// Finds the number that counts each line: byte by byte, and with a skimmer in a fast stream.
import { isLineEnd, labelledPath, type NumberListener, NumberScanner } from "./line_numbers.ts";
import { LONGEST_LABEL, MOST_SKIMMED, Skimmer } from "./skimmer/skimmer.ts";

/** Which number of a line counts the lines, and by how much it rises. */
export interface Numbering {
  readonly by: "label" | "place";
  /** As a `NumberScanner` names it. */
  readonly name: number;
  /** The word that a `labelled` name stands for, one character a byte; empty for none. */
  readonly label: string;
  readonly step: number;
}

/** Hears what a `NumberFinder` finds. */
export interface LineListener {
  /** The number that the next line should have, or NaN while that is in doubt. */
  readonly due: number;
  /** A line has ended. Its number is NaN if it had none. */
  line(value: number): void;
  /** So many lines have ended with the number that was due, and so many among them without one. */
  linesPassed(inOrder: number, unnumbered: number): void;
}

/** A stream that comes in smaller pieces is slow, and not worth making a skimmer for. */
const LEAST_SKIMMED = 512;

/** Takes lines in pieces of any size. */
export class NumberFinder implements NumberListener {
  readonly #scanner = new NumberScanner(this);
  #skimmer: Skimmer | undefined;
  /** The number of the line under way. */
  #value = NaN;

  constructor(private readonly numbering: Numbering, private readonly listener: LineListener) {}

  push(bytes: Uint8Array): void {
    if (bytes.length < LEAST_SKIMMED || this.numbering.label.length > LONGEST_LABEL) {
      return this.#scanner.push(bytes);
    }
    for (let at = 0; at < bytes.length; at += MOST_SKIMMED) {
      this.#skim(bytes.subarray(at, at + MOST_SKIMMED));
    }
  }

  number(value: number, labelled: number, place: number): void {
    const { by, name } = this.numbering;
    const named = (by === "label" ? labelled : place) === name;
    if (named && Number.isNaN(this.#value) && value < 2 ** 53) this.#value = value;
  }

  line(): void {
    this.listener.line(this.#value);
    this.#value = NaN;
  }

  #skim(bytes: Uint8Array): void {
    const { listener } = this, to = bytes.findLastIndex(isLineEnd) + 1;
    const skimmer = this.#skimmer ??= this.#newSkimmer();
    skimmer.load(bytes.subarray(0, to));
    // The first line is scanned, since it may have begun in an earlier piece.
    for (let at = 0; at < to;) {
      at = this.#scanLine(bytes, at);
      if (Number.isNaN(listener.due)) continue;
      const { inOrder, unnumbered, end } = skimmer.pass(at, listener.due);
      listener.linesPassed(inOrder, unnumbered);
      at = end;
    }
    this.#scanner.push(bytes, to);
  }

  #newSkimmer(): Skimmer {
    const { by, name, label, step } = this.numbering;
    return new Skimmer(by === "label" ? labelledPath(name, label) : { skipped: name }, step);
  }

  /** Returns the place after the line's end. */
  #scanLine(bytes: Uint8Array, from: number): number {
    let end = from;
    while (!isLineEnd(bytes[end])) end++;
    this.#scanner.push(bytes, from, end + 1);
    return end + 1;
  }
}
