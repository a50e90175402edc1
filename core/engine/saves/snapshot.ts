import { InputError } from "../../../base/errors.ts";
import { indexOf, type Point } from "../../grid/grid.ts";
import { blueprintOf, type Template } from "../blueprint.ts";
import { Level } from "../level.ts";
import type { Look } from "../map_memory.ts";
import { decodeData, encodeData, type Json } from "../plain_data.ts";
import { levelsByDepth, reachableEntities } from "../state_hash.ts";
import type { World } from "../world.ts";
import { entityById, type EntityData, entityData, restoreEntities } from "./entity_data.ts";
import {
  packCells,
  type PackedScreen,
  packScreen,
  unpackCells,
  unpackScreen,
} from "./packed_cells.ts";

/** A game's whole state as JSON: the body of a save, and a checkpoint. */
export interface Snapshot {
  readonly turn: number;
  readonly nextId: number;
  readonly ending?: string;
  readonly chance: number[];
  readonly messages: string[];
  /** One for each message, "" for a plain one. Absent when all are plain. */
  readonly messageColours?: string[];
  /** Those that differ from the rules' own. */
  readonly templates: [name: string, template: Json][];
  /** The names behind the levels' tile numbers, so that rules may gain tiles. */
  readonly tiles: string[];
  readonly levels: LevelData[];
  readonly entities: EntityData[];
}

interface LevelData {
  readonly depth: number;
  readonly width: number;
  readonly height: number;
  readonly start: Point;
  readonly tiles: string;
  readonly explored: string;
  readonly decor?: PackedScreen;
  /** The cells that have changed since the player saw them. */
  readonly outdated?: [cell: number, look: Look][];
  /** The ids of what is on it, in order of arrival. */
  readonly entities: number[];
}

/** Also lets go of the entities that the game can no longer reach. */
export function takeSnapshot(world: World): Snapshot {
  const entities = [...reachableEntities(world)];
  world.entities = new Map(entities.map((entity) => [entity.id, entity]));
  const { rules } = world.game, shared = world.rulebook.blueprints;
  return {
    turn: world.turn,
    nextId: world.nextId,
    ending: world.ending,
    chance: world.rng.state,
    messages: world.messages.map(({ text }) => text),
    messageColours: world.messages.some(({ colour }) => colour)
      ? world.messages.map(({ colour = "" }) => colour)
      : undefined,
    templates: [...world.templates.blueprints]
      .filter(([name, blueprint]) => blueprint !== shared.get(name))
      .map(([name, { template }]) => [name, encodeData(template)]),
    tiles: rules.tiles.map(({ name }) => name),
    levels: levelsByDepth(world).map(levelData),
    entities: entities.map((entity) => entityData(entity)),
  };
}

/** Most levels lie still from one checkpoint to the next, and share what was worked out before. */
const drawings = new WeakMap<Level, Pick<LevelData, "tiles" | "decor"> & { revision: number }>();

function levelData(level: Level): LevelData {
  const { depth, width, height, start, revision } = level;
  let drawing = drawings.get(level);
  if (drawing?.revision !== revision) {
    const decor = level.decor && packScreen(level.decor);
    drawings.set(level, drawing = { revision, tiles: packCells(level.tiles), decor });
  }
  const { tiles, decor } = drawing;
  const entities = [...level.creatures, ...level.itemSet].map(({ id }) => id);
  return {
    depth,
    width,
    height,
    start,
    tiles,
    explored: packCells(level.explored),
    decor,
    outdated: level.memory.outdated.size > 0 ? [...level.memory.outdated] : undefined,
    entities,
  };
}

/** Keeps the objects of the entities and levels that remain, for scripts that hold them. */
export function restoreSnapshot(world: World, snapshot: Snapshot): void {
  const levelsBefore = new Map(world.levels);
  world.journal.quietly(() => {
    world.turn = snapshot.turn;
    world.nextId = snapshot.nextId;
    world.ending = snapshot.ending;
    world.rng.state = snapshot.chance;
    world.messages.length = 0;
    for (const [at, text] of snapshot.messages.entries()) {
      const colour = snapshot.messageColours?.[at];
      world.messages.push({ text: String(text), ...colour && { colour } });
    }
    restoreTemplates(world, snapshot);
    for (const level of levelsBefore.values()) world.forget(level);
    restoreEntities(world, snapshot.entities);
    for (const data of snapshot.levels) {
      const level = restoreLevel(world, data, snapshot.tiles, levelsBefore.get(data.depth));
      world.levels.set(data.depth, level);
    }
  });
  if (!world.player.level) throw new InputError("Cannot find the player on any level");
  for (const id of world.entities.keys()) if (id >= world.nextId) world.entities.delete(id);
  world.restores.push(world.nextId);
}

function restoreTemplates(world: World, { templates }: Snapshot): void {
  const blueprints = new Map(world.rulebook.blueprints);
  for (const [name, json] of templates) {
    blueprints.set(name, blueprintOf([decodeData(json) as Template], world.components));
  }
  world.templates.blueprints = blueprints;
}

function restoreLevel(world: World, data: LevelData, names: string[], known?: Level): Level {
  const { depth, width, height } = data;
  const level = known?.width === width && known.height === height
    ? known
    : new Level(depth, width, height, world.game.rules.tiles);
  const numbers = names.map((name) => level.tileNumber(name)), { tiles } = level;
  unpackCells(data.tiles, tiles, numbers.length);
  for (let index = 0; index < tiles.length; index++) level.writeTile(index, numbers[tiles[index]]);
  unpackCells(data.explored, level.explored, 2);
  level.decor = data.decor && unpackScreen(data.decor);
  level.memory.outdated.clear();
  for (const [cell, [tile, glyph]] of data.outdated ?? []) {
    level.memory.outdated.set(cell, [numbers[tile], glyph]);
  }
  level.start = data.start;
  level.journal = world.journal;
  for (const id of data.entities) {
    const entity = entityById(world, id);
    indexOf(level, entity);
    level.hold(entity, entity.x, entity.y);
  }
  return level;
}
