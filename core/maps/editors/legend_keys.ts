import type { MapKind } from "./editor_map.ts";

/** Editors write "Stairs_down" and "Walls" for what rules call "stairs down" and "wall". */
export function looseName(name: string): string {
  return name.toLowerCase().replace(/[\s_-]|s$/g, "");
}

/** The key of a legend that speaks of a sort of tile or object, if one does. */
export function keyFor(kind: MapKind, keys: ReadonlySet<string>): string | undefined {
  const { layer, number, names, properties } = kind;
  const own = number === undefined ? [] : [`${layer}/${number}`, `${number}`];
  const entries = Object.entries(properties);
  const valued = entries.map(([name, value]) => `${name}=${value}`);
  const flags = entries.filter(([, value]) => value === "true").map(([name]) => name);
  const isKey = (key: string) => keys.has(key);
  return [...own, ...valued, ...names, ...flags].find(isKey) ??
    [...keys].find((key) => isInRange(number, key));
}

function isInRange(number: number | undefined, key: string): boolean {
  const [, first, last] = key.match(/^(\d+)-(\d+)$/)?.map(Number) ?? [];
  return number !== undefined && number >= first && number <= last;
}

/** The plainest key for a sort of tile or object, for messages. */
export function plainKey({ layer, number, names }: MapKind): string {
  return names.at(0) ?? String(number ?? layer);
}
