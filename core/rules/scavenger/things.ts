import { creature, item, type Template, type Tile } from "../../api.ts";

export const tiles: Tile[] = [
  { name: "wall", glyph: "#", colour: "slategray", walkable: false, transparent: false },
  { name: "floor", glyph: ".", colour: "darkgray", walkable: true, transparent: true },
  { name: "exit", glyph: ">", colour: "white", walkable: true, transparent: true },
];

/** Half the player's speed is a move every second turn. */
const enemy = (glyph: string, colour: string, attack: number) =>
  creature({ glyph, colour, battle: { attack, speed: 50 }, chaser: {} });

export const templates: Record<string, Template> = {
  "player": creature({
    glyph: "@",
    random: false,
    rations: { food: 100 },
    messages: {},
    input: {},
  }),
  "food": item({ glyph: "%", colour: "tomato", effect: { nutrition: 10 } }),
  "soda": item({ glyph: "!", colour: "deepskyblue", effect: { nutrition: 20 } }),
  "breakable wall": creature({
    glyph: "+",
    colour: "peru",
    random: false,
    health: { maxHp: 3 },
    breakable: {},
  }),
  "zombie": enemy("z", "yellowgreen", 10),
  "ghoul": enemy("Z", "orchid", 20),
};

export const legend = {
  "#": "wall",
  ".": "floor",
  " ": "floor",
  "@": "player",
  ">": "exit",
  "%": "food",
  "!": "soda",
  "+": "breakable wall",
  "z": "zombie",
  "Z": "ghoul",
};
