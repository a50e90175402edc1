// The cell console's and map formats' public names.
export type { MapSource } from "../maps/map_source.ts";
export type { Picture } from "../maps/xp.ts";
export type { Colour } from "./colour.ts";
export { type Cell, Screen } from "./screen.ts";
