import { checkChoice, whole } from "./checks.ts";

/** A column, counted from 0, or a place by name. */
export type Across = number | "left" | "center" | "right";
/** A row, counted from 0, or a place by name. */
export type Down = number | "top" | "center" | "bottom";

/** A rectangle of cells, with every anchor worked out. */
export interface Area {
  /** The left column. */
  readonly x: number;
  /** The top row. */
  readonly y: number;
  /** In cells. */
  readonly width: number;
  /** In cells. */
  readonly height: number;
}

/** An area as a caller gives it: one cell, unless it has a size. */
export interface Region {
  /** The left column, or an anchor. */
  readonly x: Across;
  /** The top row, or an anchor. */
  readonly y: Down;
  /** In cells. */
  readonly width?: number;
  /** In cells. */
  readonly height?: number;
}

const ACROSS = ["left", "center", "right"], DOWN = ["top", "center", "bottom"];

function offset(names: string[], place: Across | Down, size: number, room: number): number {
  if (typeof place === "number") return whole("a position", place);
  return Math.floor((room - size) * names.indexOf(checkChoice("position", place, names)) / 2);
}

export function columnOf(x: Across, width: number, room: number): number {
  return offset(ACROSS, x, width, room);
}

/** Where a region lies in something of the given size. */
export function locate(region: Region, within: { width: number; height: number }): Area {
  const width = whole("a width", region.width ?? 1, 0);
  const height = whole("a height", region.height ?? 1, 0);
  const x = columnOf(region.x, width, within.width);
  return { x, y: offset(DOWN, region.y, height, within.height), width, height };
}

export function isInside(area: Area, x: number, y: number): boolean {
  return x >= area.x && y >= area.y && x < area.x + area.width && y < area.y + area.height;
}
