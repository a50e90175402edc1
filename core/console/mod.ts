// The cell console's and map formats' public names.
export type { MapSource } from "../maps/map_source.ts";
export { type Layer, Picture, type PictureCell } from "../maps/picture.ts";
export { type ColourDepth, toAnsi } from "./ansi.ts";
export type { Colour } from "./colour.ts";
export { escapeMarkup, markup } from "./markup.ts";
export type { Region } from "./position.ts";
export { type Cell, type CellChange, Screen, type Transformer } from "./screen.ts";
export { transformers } from "./transformers.ts";
