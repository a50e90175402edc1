import type { Screen } from "../console/screen.ts";

/**
 * A copy of a map that has no player, with `@` on its largest open floor, as near the map's middle
 * as can be. Returns nothing if the map has a player, or no floor.
 */
export function withPlayerPlaced(
  map: Screen,
  legend: Readonly<Record<string, string>>,
): Screen | undefined {
  const meaning = (name: string) =>
    Object.keys(legend).filter((glyph) => legend[glyph] === name).map((glyph) =>
      glyph.codePointAt(0)!
    );
  const players = meaning("player"), floors = meaning("floor");
  if (players.length === 0 || players.some((code) => map.glyphs.includes(code))) return undefined;
  // Where a map draws its floor, its blanks are the void outside the walls.
  const drawn = floors.filter((code) => code !== 32 && map.glyphs.includes(code));
  const wanted = drawn.length > 0 ? drawn : floors;
  const cells = largestRegion(
    map,
    new Uint8Array(map.glyphs.length).map((_, at) => +wanted.includes(map.glyphs[at])),
  );
  if (cells.length === 0) return undefined;
  const offCentre = (at: number) =>
    Math.hypot(
      at % map.width - (map.width - 1) / 2,
      Math.floor(at / map.width) - (map.height - 1) / 2,
    );
  const copy = map.copy();
  copy.glyphs[cells.reduce((best, at) => offCentre(at) < offCentre(best) ? at : best)] = players[0];
  return copy;
}

/** Clears `open` as it goes. */
function largestRegion({ width }: Screen, open: Uint8Array): number[] {
  let largest: number[] = [];
  for (let first = open.indexOf(1); first >= 0; first = open.indexOf(1, first)) {
    const region = [first];
    open[first] = 0;
    for (const at of region) {
      const x = at % width;
      for (
        const next of [at - width, at + width, x > 0 ? at - 1 : -1, x < width - 1 ? at + 1 : -1]
      ) {
        if (!open[next]) continue;
        open[next] = 0;
        region.push(next);
      }
    }
    if (region.length > largest.length) largest = region;
  }
  return largest;
}
