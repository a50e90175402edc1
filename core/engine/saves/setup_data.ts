import { decodeData, encodeData, type Json } from "../plain_data.ts";
import type { Legend } from "../rules.ts";
import { type GameSetup, keepSetup, type KeptSetup } from "../setup.ts";
import { type PackedScreen, packScreen, unpackScreen } from "./packed_cells.ts";

/** @internal A game's set-up as JSON. */
export interface SetupData {
  readonly seed: number;
  readonly map?: string | PackedScreen;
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
  return { ...data, map: packScreen(map) };
}

export function setupFrom({ map, legend, ...rest }: SetupData): KeptSetup {
  const setup = { ...decodeData(rest as Json) as GameSetup, legend };
  if (typeof map !== "object") return keepSetup({ ...setup, map });
  return { ...keepSetup(setup), map: unpackScreen(map) };
}
