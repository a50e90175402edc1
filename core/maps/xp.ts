import { gunzipSync } from "fflate";
import { Screen } from "../console/screen.ts";
import { InputError } from "../errors.ts";
import { CP437 } from "../text/cp437.ts";

const CELL_BYTES = 10;
const TRANSPARENT = 0xff00ff;

/** A REXPaint picture. Each layer holds the file's own cells: column by column, ten bytes each. */
export class Picture {
  constructor(readonly width: number, readonly height: number, readonly layers: DataView[]) {}

  /** Draws the layers first to last. A cell that none covers is black. */
  flatten(): Screen {
    const screen = new Screen(this.width, this.height);
    for (const layer of this.layers) {
      for (let x = 0, at = 0; x < this.width; x++) {
        for (let y = 0; y < this.height; y++, at += CELL_BYTES) {
          const bg = layer.getUint32(at + 6) & 0xffffff;
          if (bg === TRANSPARENT) continue;
          const glyph = CP437[layer.getUint32(at, true)] ?? "\ufffd";
          screen.set(x, y, { glyph, fg: layer.getUint32(at + 4) >>> 8, bg });
        }
      }
    }
    return screen;
  }
}

export function parseXp(file: Uint8Array): Picture {
  const fail = (why: string) => new InputError(`Cannot read the REXPaint picture: ${why}`);
  let bytes = file;
  try {
    if (file[0] === 0x1f && file[1] === 0x8b) bytes = gunzipSync(file);
  } catch {
    throw fail("its compressed data is damaged or cut off");
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 0;
  const int = () => {
    if ((at += 4) > bytes.length) throw fail("it is cut off");
    return view.getInt32(at - 4, true);
  };

  // Old files have no version, which is negative, before the layer count.
  let count = int();
  if (count < 0) count = int();
  if (count < 1 || count > 9) throw fail(`it claims ${count} layers, and must have 1 to 9`);
  const layers = [];
  let width = 0, height = 0;
  for (let layer = 1; layer <= count; layer++) {
    const size = [int(), int()];
    if (layer === 1) [width, height] = size;
    else if (size[0] !== width || size[1] !== height) throw fail("its layers differ in size");
    const length = width * height * CELL_BYTES;
    if (width < 1 || height < 1 || at + length > bytes.length) {
      throw fail(`layer ${layer} claims ${width}×${height} cells, which the data does not hold`);
    }
    layers.push(new DataView(bytes.buffer, bytes.byteOffset + at, length));
    at += length;
  }
  return new Picture(width, height, layers);
}
