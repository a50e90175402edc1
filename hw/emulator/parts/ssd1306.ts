// Solomon Systech's SSD1306, by sections 8.1.5 (I²C), 8.7 (memory) and 10 (commands).
import { checkOptions } from "../../../base/checks.ts";
import { UsageError } from "../../../base/errors.ts";
import type { I2cDevice } from "../harness/i2c_bus.ts";

const COLUMNS = 128, ROWS = 64, PAGES = 8;
/** Bits of a control byte: whether another follows the next byte, and whether that is data. */
const CONTINUES = 0x80, DATA = 0x40;
const HORIZONTAL = 0, VERTICAL = 1, PAGED = 2;
/** How many bytes follow each command that has any. */
// deno-fmt-ignore
const ARGUMENTS: Record<number, number> = {
  0x20: 1, 0x21: 2, 0x22: 2, 0x23: 1, 0x26: 6, 0x27: 6, 0x29: 5, 0x2a: 5, 0x81: 1, 0x8d: 1, 0xa3: 2,
  0xa8: 1, 0xad: 1, 0xd3: 1, 0xd5: 1, 0xd6: 1, 0xd9: 1, 0xda: 1, 0xdb: 1,
};
/** By the upper pixel in bit 0 and the lower in bit 1. */
const HALF_BLOCKS = " ▀▄█";

/** Which panel the controller drives. */
export interface Ssd1306Options {
  /** 64 by default. */
  readonly height?: 32 | 64;
}

/**
 * An OLED display of 128 columns on the I²C bus. Like the common modules, it is upright when the
 * firmware has sent 0xa1 and 0xc8, and dark until it has turned on the charge pump and the display.
 */
export class Ssd1306 implements I2cDevice {
  /** Tells it from other parts. */
  readonly kind = "ssd1306";
  /** In pixels. */
  readonly width: number = COLUMNS;
  /** In pixels. */
  readonly height: number;
  /** From 0 to 255. */
  contrast = 0x7f;
  /** How many transfers it has had, so that a viewer can tell when to draw again. */
  transfers = 0;
  readonly #memory = new Uint8Array(COLUMNS * PAGES);
  #command: number[] = [];
  #mode = PAGED;
  #column = 0;
  #page = 0;
  #columns = [0, COLUMNS - 1];
  #pages = [0, PAGES - 1];
  /** Where a line starts in page mode. */
  #pageStart = 0;
  #on = false;
  #pump = false;
  #allLit = false;
  #inverted = false;
  #mirrored = false;
  #scansUp = false;
  #scrolls = false;
  #startLine = 0;
  #offset = 0;
  #rowsInUse = ROWS;

  /** Scripts call `ssd1306`. */
  constructor(options: Ssd1306Options) {
    checkOptions("an SSD1306", options, ["height"]);
    this.height = options.height ?? ROWS;
    if (this.height !== 32 && this.height !== ROWS) {
      throw new UsageError(`Cannot make an SSD1306 ${this.height} pixels high: give 32 or 64`);
    }
  }

  /** Whether the firmware has turned on both the display and its charge pump. */
  get on(): boolean {
    return this.#on && this.#pump;
  }

  /** Whether the firmware has started a scroll. The pixels here do not move. */
  get scrolling(): boolean {
    return this.#scrolls;
  }

  /** A byte for each pixel, row by row from the top left: 1 where it is lit. */
  get pixels(): Uint8Array {
    return Uint8Array.from(
      { length: COLUMNS * this.height },
      (_, at) => +this.pixel(at % COLUMNS, Math.floor(at / COLUMNS)),
    );
  }

  /** Whether a pixel is lit, counted from the top left. */
  pixel(x: number, y: number): boolean {
    if (!this.on || !(x >= 0 && x < COLUMNS && y >= 0 && y < this.height)) return false;
    const common = this.height - 1 - y;
    if (common >= this.#rowsInUse) return false;
    const line = this.#scansUp ? this.#rowsInUse - 1 - common : common;
    const row = (line + this.#offset + this.#startLine) % ROWS;
    const set = (this.#memory[(row >> 3) * COLUMNS + COLUMNS - 1 - x] >> (row & 7) & 1) === 1;
    return this.#allLit || set !== this.#inverted;
  }

  /** The picture in a frame, two rows of pixels to a line, as a snapshot stores it. */
  toText(): string {
    const edge = "─".repeat(COLUMNS), lines = [`┌${edge}┐`];
    for (let y = 0; y < this.height; y += 2) {
      const blockAt = (x: number) => HALF_BLOCKS[+this.pixel(x, y) + 2 * +this.pixel(x, y + 1)];
      lines.push(`│${Array.from({ length: COLUMNS }, (_, x) => blockAt(x)).join("")}│`);
    }
    const state = !this.#on
      ? ["The display is off."]
      : !this.#pump
      ? ["The charge pump is off."]
      : this.#scrolls
      ? ["It scrolls from here."]
      : [];
    return [...lines, `└${edge}┘`, ...state].join("\n");
  }

  /** The bus calls it with one transfer. */
  write(bytes: Uint8Array): void {
    this.transfers++;
    for (let at = 0; at < bytes.length;) {
      const control = bytes[at++], end = control & CONTINUES ? at + 1 : bytes.length;
      for (const byte of bytes.subarray(at, end)) {
        if (control & DATA) this.#store(byte);
        else this.#take(byte);
      }
      at = end;
    }
  }

  /** The status byte, whose bit 6 is set while the display is off. */
  read(): number {
    return this.#on ? 0 : 0x40;
  }

  /** Mirroring acts on what is written from then on, and not on what is stored. */
  #store(byte: number): void {
    const segment = this.#mirrored ? COLUMNS - 1 - this.#column : this.#column;
    this.#memory[this.#page * COLUMNS + segment] = byte;
    if (this.#mode === HORIZONTAL) {
      if (this.#nextColumn()) this.#nextPage();
    } else if (this.#mode === VERTICAL) {
      if (this.#nextPage()) this.#nextColumn();
    } else this.#column = this.#column === COLUMNS - 1 ? this.#pageStart : this.#column + 1;
  }

  /** Returns whether it has wrapped. */
  #nextColumn(): boolean {
    const wraps = this.#column === this.#columns[1];
    this.#column = wraps ? this.#columns[0] : (this.#column + 1) % COLUMNS;
    return wraps;
  }

  #nextPage(): boolean {
    const wraps = this.#page === this.#pages[1];
    this.#page = wraps ? this.#pages[0] : (this.#page + 1) % PAGES;
    return wraps;
  }

  /** A command's arguments may come in later transfers. */
  #take(byte: number): void {
    const [code, ...values] = this.#command = [...this.#command, byte];
    if (values.length < (ARGUMENTS[code] ?? 0)) return;
    this.#command = [];
    if (values.length > 0) this.#setValues(code, values);
    else this.#obey(code);
  }

  #setValues(code: number, values: number[]): void {
    const [value] = values;
    if (code === 0x20) this.#mode = value & 3;
    else if (code === 0x21) [this.#column] = this.#columns = values.map((one) => one % COLUMNS);
    else if (code === 0x22) [this.#page] = this.#pages = values.map((one) => one % PAGES);
    else if (code === 0x81) this.contrast = value;
    else if (code === 0x8d) this.#pump = (value & 4) !== 0;
    else if (code === 0xa8 && value % ROWS >= 15) this.#rowsInUse = value % ROWS + 1;
    else if (code === 0xd3) this.#offset = value % ROWS;
  }

  #obey(code: number): void {
    const pair = code & ~1, odd = (code & 1) === 1;
    if (code < 0x10) this.#column = this.#pageStart = this.#pageStart & 0x70 | code;
    else if (code < 0x20) {
      this.#column = this.#pageStart = this.#pageStart & 0x0f | code << 4 & 0x70;
    } else if (code >> 6 === 1) this.#startLine = code % ROWS;
    else if (code >> 3 === 0xb0 >> 3) this.#page = code % PAGES;
    else if (code >> 4 === 0xc) this.#scansUp = (code & 8) !== 0;
    else if (pair === 0x2e) this.#scrolls = odd;
    else if (pair === 0xa0) this.#mirrored = odd;
    else if (pair === 0xa4) this.#allLit = odd;
    else if (pair === 0xa6) this.#inverted = odd;
    else if (pair === 0xae) this.#on = odd;
  }
}

/** A display for `uno.i2c(0x3c, …)`. Its picture can be a snapshot. */
export function ssd1306(options: Ssd1306Options = {}): Ssd1306 {
  return new Ssd1306(options);
}
