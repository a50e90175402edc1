import {
  describeEntity,
  entitiesAt,
  isShownWhole,
  showValue,
} from "../../../components/live/game_camera.ts";
import type { Inspection } from "../../../components/live/state.ts";
import type { Entity } from "../../../core/engine/entity.ts";
import type { Level } from "../../../core/engine/level.ts";
import { viewport } from "../../../core/game/draw_game.ts";
import type { Game } from "../../../core/game/game.ts";
import { type Area, cellKey, type Census } from "../bulletin.ts";

type Described = Inspection["entities"][number];

/** Tells what has changed on the cells that a page can click, so that the timeline can keep it. */
export class CensusTaker {
  /** An entity is described again only when one of the values that went into its text differs. */
  readonly #known = new WeakMap<Entity, { values: unknown[]; described?: Described }>();
  #cells = new Map<number, Described[]>();
  #ground: { level: Level; version: string } | undefined;

  take(game: Game): Census {
    const { level } = game, whole = isShownWhole(level);
    const area = whole ? { x: 0, y: 0, width: level.width, height: level.height } : viewport(game);
    const before = this.#cells, cells = this.#cells = new Map<number, Described[]>();
    const changes = new Map<number, Described[]>();
    const count = ({ x, y }: { x: number; y: number }) => {
      const key = cellKey(x, y);
      if (cells.has(key)) return;
      const now = entitiesAt(level, x, y).map((entity) => this.#describe(entity));
      if (now.length === 0) return;
      const old = before.get(key);
      cells.set(key, now);
      if (old?.length !== now.length || now.some((one, at) => one !== old[at])) {
        changes.set(key, now);
      }
    };
    if (whole) {
      level.creatures.forEach(count);
      level.items.forEach(count);
    } else {
      for (let y = area.y; y < area.y + area.height; y++) {
        for (let x = area.x; x < area.x + area.width; x++) count({ x, y });
      }
    }
    for (const key of before.keys()) if (!cells.has(key)) changes.set(key, []);
    return { cells: changes, ground: this.#newGround(level, area) };
  }

  #newGround(level: Level, area: Area): Census["ground"] {
    const version = `${level.revision} ${area.x} ${area.y}`;
    if (level === this.#ground?.level && version === this.#ground.version) return undefined;
    this.#ground = { level, version };
    const x = Math.max(0, area.x), y = Math.max(0, area.y);
    const width = Math.min(area.x + area.width, level.width) - x;
    const height = Math.min(area.y + area.height, level.height) - y;
    const tiles = new Uint8Array(width * height);
    for (let row = 0; row < height; row++) {
      const start = (y + row) * level.width + x;
      tiles.set(level.tiles.subarray(start, start + width), row * width);
    }
    return { x, y, width, height, tiles, names: level.tileSet.map(({ name }) => name) };
  }

  #describe(entity: Entity): Described {
    let known = this.#known.get(entity);
    if (!known) this.#known.set(entity, known = { values: [] });
    const { values } = known;
    let at = 0, changed = false;
    const compare = (value: unknown) => {
      if (!Object.is(values[at], value)) [values[at], changed] = [value, true];
      at++;
    };
    compare(entity.name);
    entity.components.forEach((state, component) => {
      compare(component);
      for (const key in state) {
        const value = Reflect.get(state, key);
        compare(key);
        compare(typeof value === "object" ? showValue(value) : value);
      }
    });
    if (changed || at !== values.length) [values.length, known.described] = [at, undefined];
    return known.described ??= describeEntity(entity);
  }
}
