import { checkIs, checkKeys, checkWhole, unknownName } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/text.ts";
import { indexOf, type Point } from "../grid/grid.ts";
import { type MapSource, mapToScreen } from "../maps/map_source.ts";
import { checkGame } from "./arguments.ts";
import type { Game } from "./faces.ts";
import type { Level } from "./level.ts";
import { checkLegend } from "./rulebook.ts";
import type { Legend } from "./rules.ts";

/** How a prefab is read and turned. */
export interface PrefabOptions {
  /** Adds to the game's legend. */
  readonly legend?: Legend;
  /** Swaps left and right, before any turn. */
  readonly mirror?: boolean;
  /** Clockwise, from 0 to 3. */
  readonly quarterTurns?: number;
}

/** A drawn room, to be stamped into levels. A space in it leaves its cell as it is. */
export class Prefab {
  /** In cells, once it is turned. */
  readonly width: number;
  /** In cells, once it is turned. */
  readonly height: number;
  readonly #glyphs: (Point & { glyph: string })[] = [];
  readonly #legend: Legend;

  /** `map` is text, a list of rows or a loaded map. */
  constructor(map: MapSource | readonly string[], options: PrefabOptions = {}) {
    checkKeys("prefab option", options, ["legend", "mirror", "quarterTurns"]);
    const { legend = {}, mirror = false, quarterTurns = 0 } = options;
    checkWhole("quarterTurns", quarterTurns, 0, 3);
    const { width, height, glyphs } = mapToScreen(
      Array.isArray(map) ? map.join("\n") : map as MapSource,
    );
    this.#legend = legend;
    [this.width, this.height] = quarterTurns % 2 ? [height, width] : [width, height];
    for (const [index, code] of glyphs.entries()) {
      const x = mirror ? width - 1 - index % width : index % width, y = index / width | 0;
      const right = width - 1 - x, below = height - 1 - y;
      const [turnedX, turnedY] = [[x, y], [below, x], [right, below], [y, right]][quarterTurns];
      const glyph = String.fromCodePoint(code);
      if (glyph !== " ") this.#glyphs.push({ x: turnedX, y: turnedY, glyph });
    }
  }

  /**
   * Sets its tiles and creates its things, with its top left corner on `at`. It does not check that
   * the level stays connected. If it cannot be stamped whole, the level is left as it was.
   */
  stamp(game: Game, level: Level, at: Point): void {
    checkGame(game);
    checkIs("a level", level, "tileSet", "game.level or new Level(…)");
    indexOf(level, at);
    const refusal = (why: string) =>
      new InputError(
        `Cannot stamp a ${this.width}×${this.height} prefab on (${at.x}, ${at.y}): ${why}`,
      );
    if (!level.contains(at.x + this.width - 1, at.y + this.height - 1)) {
      throw refusal(`the level is ${level.width}×${level.height}`);
    }
    checkLegend(this.#legend, game.rules.tiles, game.templates.names);
    const legend = { ...game.legend, ...this.#legend };
    const cells = this.#glyphs.map(({ x, y, glyph }) => {
      const meaning = legend[glyph], there = level.creatureAt(x += at.x, y += at.y);
      if (meaning === undefined) throw unknownName("prefab's glyph", glyph, Object.keys(legend));
      if (meaning === "player") throw refusal(`${quoted(glyph)} is the player`);
      if (there && meaning !== "floor") throw refusal(`${there.describe()} is in the way`);
      return { x, y, meaning };
    });
    for (const { x, y, meaning } of cells) {
      const isTile = level.tileSet.some(({ name }) => name === meaning);
      level.setTile(x, y, isTile ? meaning : "floor");
      if (!isTile) level.place(game.create(meaning), x, y);
    }
  }
}
