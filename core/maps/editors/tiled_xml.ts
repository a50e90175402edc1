// Turns Tiled's XML formats (.tmx, .tsx and .tx) into the shape of its JSON ones.
import { parseXml, XmlElement } from "@rgrove/parse-xml";
import { excerpt } from "../../../base/text.ts";
import { overLimit, refuse } from "../map_errors.ts";

type Fields = Record<string, unknown>;

/** Room for 1000×1000 tiles in the oldest encoding, which has an element for each. */
const MOST_TAGS = 1_100_000;
const NUMERIC = new Set(
  ("x y width height tilewidth tileheight infinite hexsidelength firstgid id gid rotation " +
    "offsetx offsety").split(" "),
);
const LAYER_TYPES = new Map([
  ["layer", "tilelayer"],
  ["objectgroup", "objectgroup"],
  ["group", "group"],
]);
const READERS = { map: mapOf, tileset: tilesetOf, template: templateOf };

/** The document as Tiled would write it in JSON, as far as its fields are read. */
export function parseTiledXml(text: string, rootName: keyof typeof READERS): Fields {
  for (let tags = 0, at = 0; (at = text.indexOf("<", at) + 1);) {
    if (++tags > MOST_TAGS) throw overLimit(MOST_TAGS, "XML tags");
  }
  try {
    const root = parseXml(text.trimStart()).root!;
    if (root.name === rootName) return READERS[rootName](root);
    throw refuse(`it is XML with the root ${excerpt(root.name)}, and no Tiled ${rootName}`);
  } catch (error) {
    if (error instanceof RangeError) throw refuse("its XML is nested too deeply");
    if ((error as Error).name !== "XmlError") throw error;
    throw refuse(`it is not valid XML: ${(error as Error).message.split("\n")[0].slice(0, 200)}`);
  }
}

function childrenOf(element: XmlElement | undefined, name?: string): XmlElement[] {
  return (element?.children ?? []).filter((child): child is XmlElement =>
    child instanceof XmlElement && (name === undefined || child.name === name)
  );
}

/** Text that is no number stays text, so that the check of the document can quote it. */
function numberOf(text: string): number | string {
  return text.trim() === "" || Number.isNaN(Number(text)) ? text : Number(text);
}

function fieldsOf(element: XmlElement): Fields {
  const attributes = Object.entries(element.attributes)
    .map(([name, value]) => [name, NUMERIC.has(name) ? numberOf(value) : value]);
  const properties = childrenOf(childrenOf(element, "properties")[0], "property")
    .filter(({ attributes }) => attributes.type !== "class" && attributes.type !== "list")
    .map(({ attributes, text }) => ({ name: attributes.name, value: attributes.value ?? text }));
  return { ...Object.fromEntries(attributes), properties };
}

function mapOf(map: XmlElement): Fields {
  const tilesets = childrenOf(map, "tileset").map(tilesetOf);
  return { ...fieldsOf(map), tilesets, layers: layersOf(map) };
}

function tilesetOf(tileset: XmlElement): Fields {
  return { ...fieldsOf(tileset), tiles: childrenOf(tileset, "tile").map(fieldsOf) };
}

function templateOf(template: XmlElement): Fields {
  const [object] = childrenOf(template, "object").map(objectOf);
  const [tileset] = childrenOf(template, "tileset").map(tilesetOf);
  return { object, tileset };
}

function layersOf(parent: XmlElement): Fields[] {
  return childrenOf(parent).filter(({ name }) => LAYER_TYPES.has(name)).map((layer) => ({
    ...fieldsOf(layer),
    ...childrenOf(layer, "data").map(dataOf)[0],
    type: LAYER_TYPES.get(layer.name),
    objects: childrenOf(layer, "object").map(objectOf),
    layers: layersOf(layer),
  }));
}

function dataOf(data: XmlElement): Fields {
  const { encoding, compression } = data.attributes;
  const tilesOf = (holder: XmlElement) => {
    if (encoding === "base64") return holder.text;
    if (encoding === "csv") {
      const numbers = holder.text.trim().replace(/,$/, "");
      return numbers ? numbers.split(",").map(numberOf) : [];
    }
    if (encoding) throw refuse(`a layer has the encoding ${excerpt(encoding)}, not CSV or base64`);
    return childrenOf(holder, "tile").map(({ attributes }) => numberOf(attributes.gid ?? "0"));
  };
  const chunks = childrenOf(data, "chunk").map((one) => ({ ...fieldsOf(one), data: tilesOf(one) }));
  return chunks.length > 0 ? { compression, chunks } : { compression, data: tilesOf(data) };
}

function objectOf(object: XmlElement): Fields {
  const pointsOf = (shape: string) =>
    childrenOf(object, shape)[0]?.attributes.points?.trim().split(/\s+/).map((pair) => {
      const [x, y] = pair.split(",").map(numberOf);
      return { x, y };
    });
  return {
    ...fieldsOf(object),
    ellipse: childrenOf(object, "ellipse").length > 0 || undefined,
    polygon: pointsOf("polygon"),
    polyline: pointsOf("polyline"),
  };
}
