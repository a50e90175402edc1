import { Buffer } from "node:buffer";
import { InputError } from "../../../../base/errors.ts";
import { parseMapFile } from "../../../../core/maps/map_formats.ts";

/** Reads text as the file `name`. `beside` holds the files that it may name. */
export async function open(text, name, { beside = {}, level = undefined } = {}) {
  const readNeighbour = (path) =>
    path in beside ? Promise.resolve(beside[path]) : Promise.reject(new InputError("no such file"));
  return (await parseMapFile(Buffer.from(text), name, { readNeighbour, level })).map;
}

/** A layer's tile numbers, row by row, with null for an empty cell. */
export function numbersOf({ contents: { layers, kinds, width, height } }, layer = 0) {
  const numbers = [...layers[layer]].map((entry) => kinds[entry - 1]?.number ?? null);
  return Array.from({ length: height }, (_, y) => numbers.slice(y * width, (y + 1) * width));
}

/** Each object's names and cell. */
export function objectsOf({ contents: { objects, kinds } }) {
  return objects.map(({ kind, centre }) =>
    `${kinds[kind].names.join("/")} ${Math.floor(centre.x)},${Math.floor(centre.y)}`
  );
}

/** A .tmx file with tiles of 16 pixels. */
export function tmx(width, height, inside, attributes = 'orientation="orthogonal"') {
  return `<?xml version="1.0" encoding="UTF-8"?>
<map version="1.10" width="${width}" height="${height}" tilewidth="16" tileheight="16" ${attributes}>
${inside}
</map>`;
}

/** A tile layer of a .tmx file. */
export function csvLayer(name, numbers) {
  return `<layer name="${name}"><data encoding="csv">\n${numbers}\n</data></layer>`;
}
