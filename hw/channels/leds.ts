import { checkOptions } from "../../base/checks.ts";
import { UsageError } from "../../base/errors.ts";
import { shortPercent, toHex } from "../../base/format.ts";
import { type Fraction, toFraction } from "../../base/units.ts";
import { Channel, type ChannelHost, type ChannelOptions } from "./channel.ts";
import { type LightColour, toColour, unpackColour } from "./colour.ts";
import { toFlag, toGamma, toWhole } from "./options.ts";
import { IN_WORDS, type PinUse, SETTER } from "./part.ts";

/** What a strip or matrix was last told to show. */
export interface LedsState {
  /** Tells it from the other kinds of `ChannelState`. */
  readonly kind: "leds";
  /** In LEDs. */
  readonly width: number;
  /** In LEDs; 1 for a strip. */
  readonly height: number;
  /** 0xRRGGBB, row by row as seen, before `brightness`. */
  readonly pixels: readonly number[];
  /** From 0 to 1. */
  readonly brightness: number;
}

/** What `board.leds` takes. */
export interface LedsOptions extends ChannelOptions {
  /** A strip's length, or a matrix's. The first LED is at the top left. */
  readonly width: number;
  /** A matrix's rows: 1 by default. */
  readonly height?: number;
  /** Every second row runs from right to left. */
  readonly serpentine?: boolean;
  /** Caps the current by scaling every colour: 25% by default, about 15 mA for a white LED. */
  readonly brightness?: Fraction;
  /** The output is the level to this power: 1 by default, and about 2.2 looks even. */
  readonly gamma?: number;
}

/** What `show` reads of a picture. A `Screen` has all of it. */
export interface LedsPicture {
  /** In cells. */
  readonly width: number;
  /** In cells. */
  readonly height: number;
  /** Code points, row by row. A cell up to 32 is blank. */
  readonly glyphs: ArrayLike<number>;
  /** 0xRRGGBB, shown for a cell that has a glyph. */
  readonly fg: ArrayLike<number>;
  /** 0xRRGGBB, shown for a blank cell. */
  readonly bg: ArrayLike<number>;
}

/** Cells of a picture. By default it is at the top left, and as large as the matrix. */
export interface LedsRegion {
  /** The left column. Cells outside the picture are dark. */
  readonly x?: number;
  /** The top row. */
  readonly y?: number;
  /** In cells. */
  readonly width?: number;
  /** In cells. */
  readonly height?: number;
}

const OPTIONS = ["width", "height", "serpentine", "brightness", "gamma", "name"];
const FARTHEST_CELL = 1e6;

/** A cell has its glyph's colour, or its background's where it is blank. Outside, it is dark. */
function colourAt({ width, height, glyphs, fg, bg }: LedsPicture, x: number, y: number): number {
  if (x < 0 || y < 0 || x >= width || y >= height) return 0;
  const index = y * width + x;
  return (glyphs[index] <= 32 ? bg[index] : fg[index]) & 0xffffff;
}

/** A strip or matrix of colour LEDs, however it is wired. Its safe state is dark. */
export abstract class LedsChannel extends Channel<LedsState> {
  /** In LEDs. */
  readonly width: number;
  /** In LEDs; 1 for a strip. */
  readonly height: number;
  readonly #serpentine: boolean;
  readonly #gamma: number;

  /** Scripts get one from a `Board`. */
  constructor(host: ChannelHost, pins: readonly PinUse[], most: number, options: LedsOptions) {
    checkOptions("LEDs", options, OPTIONS);
    const width = toWhole(options.width, "the width of LEDs", 1, most);
    const height = toWhole(options.height ?? 1, "the height of LEDs", 1, most);
    if (width * height > most) {
      throw new UsageError(`Cannot drive ${width}×${height} LEDs: there is room for ${most}`);
    }
    const brightness = toFraction(options.brightness ?? 0.25, "the brightness of LEDs");
    const pixels = new Array<number>(width * height).fill(0);
    super(host, pins, { kind: "leds", width, height, pixels, brightness }, options);
    this.width = width;
    this.height = height;
    this.#serpentine = toFlag(options.serpentine ?? false, "serpentine");
    this.#gamma = toGamma(options.gamma);
  }

  /** One LED of a strip. */
  set(x: number, colour: LightColour): void;
  /** One LED of a matrix. */
  set(x: number, y: number, colour: LightColour): void;
  set(x: number, ...rest: [LightColour] | [number, LightColour]): void {
    if (rest.length < 2 && (this.height > 1 || rest.length < 1)) {
      throw new UsageError(
        `Cannot set an LED of "${this.name}": give its x, its y and a colour\n` +
          "fill takes a colour for all of them.",
      );
    }
    const [y, colour] = rest.length === 1 ? [0, ...rest] as const : rest;
    toWhole(x, `an x of "${this.name}"`, 0, this.width - 1);
    toWhole(y, `a y of "${this.name}"`, 0, this.height - 1);
    this.#change({
      pixels: this.state.pixels.with(y * this.width + x, toColour(colour, this.name)),
    });
  }

  /** Takes one colour for all LEDs, or one for each, row by row. */
  fill(colours: LightColour | readonly LightColour[]): void {
    const { length } = this.state.pixels;
    const list = Array.isArray(colours) ? [...colours] : new Array(length).fill(colours);
    if (list.length !== length) {
      throw new UsageError(
        `Cannot give "${this.name}" ${list.length} colours: it has ${length} LEDs`,
      );
    }
    this.#change({ pixels: list.map((colour) => toColour(colour, this.name)) });
  }

  /** Scales every LED, and with that the current that they draw. */
  setBrightness(brightness: Fraction): void {
    this.#change({ brightness: toFraction(brightness, `the brightness of "${this.name}"`) });
  }

  /** Shows a region of a screen. One of another size than the matrix is scaled to fit. */
  show(screen: LedsPicture, region: LedsRegion = {}): void {
    if (!screen?.glyphs) {
      throw new UsageError(
        `Cannot show that on "${this.name}": give it a screen, as game.screen()`,
      );
    }
    checkOptions("a region", region, ["x", "y", "width", "height"]);
    const { x = 0, y = 0, width = this.width, height = this.height } = region;
    for (const edge of [x, y]) toWhole(edge, "a region's corner", -FARTHEST_CELL, FARTHEST_CELL);
    for (const side of [width, height]) toWhole(side, "a region's size", 1, FARTHEST_CELL);
    const pixels = this.state.pixels.map((_, index) =>
      colourAt(
        screen,
        x + Math.floor((index % this.width + 0.5) * width / this.width),
        y + Math.floor((Math.floor(index / this.width) + 0.5) * height / this.height),
      )
    );
    this.#change({ pixels });
  }

  /** Turns every LED dark. */
  override makeSafe(): void {
    this.#change({ pixels: this.state.pixels.map(() => 0) });
  }

  /** @internal */
  override [IN_WORDS]({ width, height, pixels, brightness }: LedsState, whole: boolean): string {
    const title = `${width}×${height} at ${shortPercent(brightness)}`;
    if (!whole) return `${title}, ${pixels.filter(Boolean).length} lit`;
    const cells = pixels.map((rgb, index) =>
      (index % width ? " " : "\n  ") + (rgb ? toHex(rgb).slice(1) : "......")
    );
    return title + cells.join("");
  }

  /** @internal */
  override [SETTER](): string {
    return "fill";
  }

  /** Sends a frame, or has it sent. Of frames that wait, only the newest matters. */
  protected abstract transmit(state: LedsState): void;

  /** Each LED's red, green and blue from 0 to 255, in the order of the wire. */
  protected wireColours({ pixels, width, brightness }: LedsState): number[][] {
    return pixels.map((_, index) => {
      const x = index % width, backwards = this.#serpentine && Math.floor(index / width) % 2 === 1;
      return unpackColour(pixels[backwards ? index - x + (width - 1 - x) : index])
        .map((part) => Math.round((part / 255) ** this.#gamma * brightness * 255));
    });
  }

  #change(changes: Partial<LedsState>): void {
    this.transmit({ ...this.state, ...changes });
    this.record(changes);
  }
}
