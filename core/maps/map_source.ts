import { InputError } from "../../base/errors.ts";
import { Screen } from "../console/screen.ts";
import { Picture } from "./picture.ts";
import { parseTextMap } from "./text_map.ts";

/** A map as text, or as `loadMap` returns it. */
export type MapSource = string | Screen | Picture;

export function mapToScreen(map: MapSource): Screen {
  if (typeof map === "string") return parseTextMap(map);
  if (map instanceof Picture) return map.flatten();
  if (map instanceof Screen) return map;
  throw new InputError(
    "Cannot use that as a map: give text, or the result of `await loadMap(path)`",
  );
}
