import { toHex } from "../../base/format.ts";
import { toRgb } from "../../core/console/colour.ts";
import type { Screen } from "../../core/console/screen.ts";
import type { Entity } from "../../core/engine/entity.ts";
import type { Level } from "../../core/engine/level.ts";
import { viewport } from "../../core/game/draw_game.ts";
import type { Game } from "../../core/game/game.ts";
import { coloured } from "../../core/play/message_feed.ts";
import { actionsWith } from "../../core/play/questions.ts";
import type { Picture } from "./grid.ts";
import type { GameView, Inspection } from "./state.ts";

const SHOWN_MESSAGES = 12;
const SHOWN_ENTITIES = 20;
const LONGEST_FIELD = 200;
/** A larger level is shown through the player's view alone. */
const MOST_WHOLE_CELLS = 256 * 256;

export function pictureOf({ width, height, glyphs, fg, bg }: Screen, x = 0, y = 0): Picture {
  return { x, y, width, height, glyphs, fg, bg };
}

export function isShownWhole({ width, height }: Level): boolean {
  return width * height <= MOST_WHOLE_CELLS;
}

/** What the inspector lists for a cell, from the top down. */
export function entitiesAt(level: Level, x: number, y: number): Entity[] {
  const creature = level.creatureAt(x, y), items = level.itemsAt(x, y);
  if (items.length === 0) return creature ? [creature] : [];
  return [...creature ? [creature] : [], ...items.toReversed()].slice(0, SHOWN_ENTITIES);
}

export function describeEntity({ name, components }: Entity): Inspection["entities"][number] {
  return {
    name,
    components: [...components].map(([component, state]) => ({
      name: component.name,
      fields: Object.entries(state).map(([key, value]): [string, string] => [
        key,
        showValue(value).slice(0, LONGEST_FIELD),
      ]),
    })),
  };
}

/** Looks at a game without changing it. */
export class GameCamera {
  readonly #cues = { move: 0, eat: 0, hit: 0 };
  readonly #subscriptions: (() => void)[];

  constructor(readonly game: Game) {
    const count = (cue: "move" | "eat" | "hit", entity: Entity) => {
      if (entity === game.player) this.#cues[cue]++;
    };
    this.#subscriptions = [
      game.on("action", ({ action }) => action.type === "move" && count("move", game.player)),
      game.on("eat", ({ entity }) => count("eat", entity)),
      game.on("attack", ({ attacker, target }) => {
        count("hit", attacker);
        count("hit", target);
      }),
    ];
  }

  describe(): GameView {
    const { rules, seed, turn, over, player } = this.game;
    const messages = this.game.messageLog.slice(-SHOWN_MESSAGES)
      .map((message) => coloured(this.game, message));
    return {
      rules: rules.name,
      seed,
      turn,
      over,
      player: { x: player.x, y: player.y },
      status: this.game.status(),
      inventory: player.has("inventory")
        ? player.inventory.map((item) => ({
          name: item.name,
          label: rules.screen?.label?.(item, this.game) ?? item.name,
          edible: item.has("edible"),
          actions: actionsWith(this.game, item),
        }))
        : null,
      messages: messages.map(({ text }) => text),
      messageColours: messages.map(({ colour }) =>
        colour === undefined ? null : toHex(toRgb(colour))
      ),
      actions: Object.keys(rules.actions),
      cues: { ...this.#cues },
    };
  }

  view(): Picture {
    const { x, y } = viewport(this.game);
    return pictureOf(this.game.screen(), x, y);
  }

  whole(): Picture | null {
    return isShownWhole(this.game.level) ? pictureOf(this.game.screen({ whole: true })) : null;
  }

  inspect(x: number, y: number): Inspection {
    const { level } = this.game;
    if (!level.contains(x, y)) return { x, y, tile: null, entities: [] };
    const entities = entitiesAt(level, x, y).map(describeEntity);
    return { x, y, tile: level.tileAt(x, y)?.name ?? null, entities };
  }

  detach(): void {
    for (const unsubscribe of this.#subscriptions) unsubscribe();
  }
}

/** An entity shows as its name, since entities can refer to each other in a circle. */
export function showValue(value: unknown, depth = 0): string {
  if (typeof value !== "object" || value === null) return String(value);
  if ("components" in value && "name" in value) return String(value.name);
  if (depth > 2) return "…";
  const show = (part: unknown) => showValue(part, depth + 1);
  return Symbol.iterator in value
    ? `[${Iterator.from(value as Iterable<unknown>).take(30).map(show).toArray().join(", ")}]`
    : `{${Object.entries(value).map(([key, part]) => `${key}: ${show(part)}`).join(", ")}}`;
}
