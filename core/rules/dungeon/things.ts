import { creature, item, type Overrides, type Template, type Tile } from "../../api.ts";

const solid = { walkable: false, transparent: false }, open = { walkable: true, transparent: true };

export const tiles: Tile[] = [
  { name: "wall", glyph: "#", colour: "#b0a490", background: "#28241e", ...solid },
  { name: "floor", glyph: ".", colour: "darkgray", ...open },
  { name: "stairs up", glyph: "<", colour: "white", ...open },
  { name: "stairs down", glyph: ">", colour: "white", ...open },
  {
    name: "door",
    glyph: "+",
    colour: "orange",
    background: "#4a2c10",
    ...solid,
    opensTo: "open door",
  },
  { name: "open door", glyph: "'", colour: "orange", ...open, closesTo: "door" },
  {
    name: "gate",
    glyph: "=",
    colour: "gold",
    walkable: false,
    transparent: true,
    opensTo: "open door",
    key: "key",
  },
  { name: "water", glyph: "~", colour: "lightskyblue", background: "#10305c", ...open, cost: 2 },
];

function monster(
  glyph: string,
  colour: string,
  [maxHp, attack, defence]: number[],
  rest: Overrides,
): Template {
  return creature({
    glyph,
    colour,
    health: { maxHp },
    battle: { attack, defence },
    pursuer: {},
    ...rest,
  });
}

/** The three numbers are hit points, attack and defence. A kill is worth its hit points. */
const monsters: Record<string, Template> = {
  "rat": monster("r", "tan", [4, 3, 0], { opensDoors: false, habitat: { toLevel: 2, weight: 3 } }),
  "bat": monster("b", "orchid", [5, 4, 0], {
    speed: 150,
    erratic: 0.5,
    opensDoors: false,
    habitat: { toLevel: 3, weight: 2 },
  }),
  "kobold": monster("k", "khaki", [9, 6, 0], { fleeAt: 0.34, habitat: { toLevel: 3, weight: 3 } }),
  "goblin archer": monster("g", "lightgreen", [8, 7, 0], {
    range: 5,
    habitat: { fromLevel: 2, weight: 2 },
  }),
  "orc": monster("o", "yellowgreen", [16, 11, 1], { habitat: { fromLevel: 2, weight: 3 } }),
  "spider": monster("s", "violet", [10, 8, 1], {
    opensDoors: false,
    inflicts: { status: { name: "poisoned", turns: 6, healing: -1 }, odds: 0.4 },
    habitat: { fromLevel: 3, weight: 2 },
  }),
  "wisp": monster("w", "aqua", [12, 9, 2], {
    light: { tint: "#2060ff", reach: 4 },
    inflicts: { status: { name: "dazzled", turns: 3, confused: true }, odds: 0.3 },
    habitat: { fromLevel: 4 },
  }),
  "troll": monster("T", "mediumseagreen", [30, 15, 2], {
    speed: 75,
    habitat: { fromLevel: 4, weight: 2 },
  }),
  "dragon": monster("D", "orangered", [70, 18, 3], {
    range: 3,
    light: { tint: "#ff3000", reach: 5 },
    inventory: { carrying: ["amulet"] },
    random: false,
  }),
};

const potion = (colour: string, weight: number, usable: Overrides) =>
  item({ glyph: "!", colour, usable, habitat: { weight } });
const scroll = (colour: string, fromLevel: number, usable: Overrides) =>
  item({ glyph: "?", colour, usable, habitat: { fromLevel, weight: 2 } });
const weapon = (colour: string, attack: number, habitat: Overrides) =>
  item({ glyph: ")", colour, equippable: { slot: "weapon", attack }, habitat });
const armour = (colour: string, defence: number, habitat: Overrides) =>
  item({ glyph: "[", colour, equippable: { slot: "armour", defence }, habitat });

const items: Record<string, Template> = {
  "healing potion": potion("hotpink", 6, { healing: 25, message: "You drink the potion." }),
  "haste potion": potion("yellow", 1, {
    status: { name: "hasted", turns: 20, speed: 100 },
    message: "You drink the potion.",
  }),
  "lightning scroll": scroll("lightyellow", 1, {
    aim: "nearest",
    damage: 20,
    message: "Lightning leaps from the scroll!",
  }),
  "confusion scroll": scroll("plum", 1, {
    aim: "cell",
    status: { name: "confused", turns: 8, confused: true },
    message: "You read the scroll.",
  }),
  "fireball scroll": scroll("coral", 2, {
    aim: "cell",
    radius: 2,
    damage: 16,
    message: "A ball of fire bursts!",
  }),
  "dagger": weapon("silver", 2, { weight: 0 }),
  "sword": weapon("lightsteelblue", 5, { toLevel: 3 }),
  "axe": weapon("aqua", 8, { fromLevel: 3 }),
  "leather coat": armour("peru", 1, { toLevel: 2 }),
  "mail coat": armour("lightsteelblue", 3, { fromLevel: 3 }),
  "key": item({ glyph: "-", colour: "gold", habitat: { toLevel: 3 } }),
  "glowcap": item({
    glyph: '"',
    colour: "springgreen",
    effect: { healing: 6, message: "The glowcap's spores soothe your wounds." },
    light: { tint: "#00a050", reach: 3 },
    habitat: { weight: 2 },
  }),
  "amulet": item({
    glyph: "*",
    colour: "gold",
    goal: { fanfare: "The amulet is yours. You win!" },
    light: { tint: "#c0a000", reach: 3 },
    random: false,
  }),
};

export const templates: Record<string, Template> = {
  player: creature({
    glyph: "@",
    random: false,
    health: { maxHp: 40 },
    battle: { attack: 5 },
    experience: { hpPerLevel: 5, attackPerLevel: 0 },
    training: {},
    sight: { radius: 8 },
    light: { tint: "#907850", reach: 8 },
    inventory: { slots: 22, carrying: ["healing potion"] },
    equipment: { wearing: ["dagger"] },
    messages: {},
    tones: {},
    input: {},
  }),
  ...monsters,
  ...items,
};

export const legend: Record<string, string> = {
  ...Object.fromEntries(tiles.map(({ glyph, name }) => [glyph, name])),
  ...Object.fromEntries(Object.entries(monsters).map(([name, { glyph }]) => [glyph, name])),
  " ": "floor",
  "@": "player",
  "!": "healing potion",
  "?": "lightning scroll",
  ")": "sword",
  "[": "leather coat",
  "-": "key",
  '"': "glowcap",
  "*": "amulet",
};
