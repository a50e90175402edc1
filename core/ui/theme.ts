import type { Colour } from "../console/colour.ts";

/** The colours of a window and its widgets. */
export interface Theme {
  /** Ordinary text. */
  readonly text: Colour;
  /** Behind a window's content. */
  readonly background: Colour;
  /** Borders and hints. */
  readonly muted: Colour;
  /** Titles and shortcut keys. */
  readonly accent: Colour;
  /** Behind whatever has the focus. */
  readonly focus: Colour;
  /** Behind a button or text box without it. */
  readonly field: Colour;
}

export const DEFAULT_THEME: Theme = {
  text: 0xe8e8e8,
  background: 0x14161e,
  muted: 0x8a90a0,
  accent: 0xffd060,
  focus: 0x24408e,
  field: 0x2a2c2f,
};
