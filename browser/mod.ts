// What `import … from "gridbench/browser"` gives: a screen on a canvas, and a game on a page.
export { CanvasDisplay, type DisplayOptions } from "./canvas_display.ts";
export { type PageGame, type PageOptions, playInPage } from "./play_in_page.ts";
export type { Cells } from "./cell_painter.ts";
export type { GlyphSource, Size } from "./glyphs.ts";
export type { KeyFilter } from "./keyboard.ts";
