import { Screen } from "../console/screen.ts";
import { decodeData, encodeData, type Json } from "../engine/plain_data.ts";
import type { Legend } from "../engine/rules.ts";
import { type GameSetup, keepSetup, type KeptSetup } from "../engine/setup.ts";
import { checkSize } from "../grid/grid.ts";
import { packCells, unpackCells } from "./packed_cells.ts";

/** A game's set-up as JSON. */
export interface SetupData {
  readonly seed: number;
  readonly map?: string | { width: number; height: number; glyphs: string; fg: string; bg: string };
  readonly legend?: Legend;
  readonly player?: Json;
  readonly templates?: Json;
  readonly settings?: Json;
}

export function setupData({ map, legend, ...rest }: KeptSetup): SetupData {
  const data = {
    ...encodeData(rest) as object,
    ...legend && { legend: { ...legend } },
  } as SetupData;
  if (typeof map !== "object") return map === undefined ? data : { ...data, map };
  const [glyphs, fg, bg] = [map.glyphs, map.fg, map.bg].map(packCells);
  return { ...data, map: { width: map.width, height: map.height, glyphs, fg, bg } };
}

export function setupFrom({ map, legend, ...rest }: SetupData): KeptSetup {
  const setup = { ...decodeData(rest as Json) as GameSetup, legend };
  if (typeof map !== "object") return keepSetup({ ...setup, map });
  checkSize(map.width, map.height);
  const screen = new Screen(map.width, map.height);
  unpackCells(map.glyphs, screen.glyphs, 0x110000);
  unpackCells(map.fg, screen.fg, 0x1000000);
  unpackCells(map.bg, screen.bg, 0x1000000);
  return { ...keepSetup(setup), map: screen };
}
