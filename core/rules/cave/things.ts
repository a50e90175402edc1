import { creature, item, type Template, type Tile } from "../../api.ts";

export const tiles: Tile[] = [
  { name: "wall", glyph: "#", colour: "goldenrod", walkable: false, transparent: false },
  { name: "floor", glyph: ".", colour: "darkgray", walkable: true, transparent: true },
  { name: "stairs up", glyph: "<", colour: "white", walkable: true, transparent: true },
  { name: "stairs down", glyph: ">", colour: "white", walkable: true, transparent: true },
];

export const templates: Record<string, Template> = {
  player: creature({
    glyph: "@",
    random: false,
    health: { maxHp: 40 },
    battle: { attack: 10 },
    sight: { radius: 6 },
    inventory: { slots: 22 },
    foodConsumer: {},
    messages: {},
    input: {},
  }),
  fungus: creature({ glyph: "F", colour: "limegreen", health: { maxHp: 10 }, spreader: {} }),
  bat: creature({
    glyph: "B",
    colour: "orchid",
    health: { maxHp: 5 },
    battle: { attack: 4 },
    wanderer: {},
    corpseDropper: {},
  }),
  newt: creature({
    glyph: ":",
    colour: "yellow",
    health: { maxHp: 3 },
    battle: { attack: 2 },
    wanderer: {},
    corpseDropper: {},
  }),
  apple: item({ glyph: "%", colour: "tomato", edible: { nutrition: 50 } }),
  melon: item({ glyph: "%", colour: "lime", edible: { nutrition: 35, bites: 4 } }),
  corpse: item({ glyph: "%", random: false, edible: { nutrition: 75 } }),
  rock: item({ glyph: "*", colour: "silver" }),
};

export const legend = {
  "#": "wall",
  ".": "floor",
  " ": "floor",
  "<": "stairs up",
  ">": "stairs down",
  "@": "player",
  "%": "apple",
  "m": "melon",
  "*": "rock",
  "F": "fungus",
  "B": "bat",
  ":": "newt",
};
