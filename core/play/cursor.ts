// Choosing a cell of the level, for a target or for a look.
import { blend } from "../console/colour.ts";
import type { Screen } from "../console/screen.ts";
import type { Game } from "../game/game.ts";
import type { Point } from "../grid/grid.ts";
import { directionKeys, labelOf } from "./questions.ts";

const IN_RANGE = 0x16283c, IN_AREA = 0xa03818, ALLOWED = 0xffd060, REFUSED = 0x707078;

/** The step of a direction by its name, so that "northeast" works in any rules. */
export function stepNamed(direction: string): Point {
  const has = (part: string) => +direction.includes(part);
  return { x: has("east") - has("west"), y: has("south") - has("north") };
}

/** What the player knows of a cell, in a sentence or two. */
export function describeCell(game: Game, { x, y }: Point): string {
  const { level, player, rules } = game;
  if (!game.sees(x, y)) {
    const known = level.contains(x, y) && level.explored[y * level.width + x];
    return known ? "You cannot see that place from here." : "You have not seen that place.";
  }
  const creature = level.creatureAt(x, y);
  const things = [...creature ? [creature] : [], ...level.itemsAt(x, y).toReversed()];
  if (things.length === 0) return `You see: ${level.tileAt(x, y)!.name}.`;
  const names = things.map((thing) => thing === player ? "yourself" : labelOf(game, thing));
  return `You see ${names.join(", ")}. ${rules.screen?.describe?.(things[0], game) ?? ""}`.trim();
}

/** A cursor on the level. It starts on the nearest creature that it may choose. */
export class Cursor {
  #at: Point;
  readonly #allowed: ReadonlySet<number> | undefined;
  /** The creatures that Tab goes through, nearest first. */
  readonly #stops: Point[];

  /** Without `allowed` any cell will do. `radius` is that of the area marked around it. */
  constructor(private readonly game: Game, allowed?: readonly Point[], readonly radius = 0) {
    const { player } = game, distance = ({ x, y }: Point) => Math.hypot(x - player.x, y - player.y);
    this.#allowed = allowed && new Set(allowed.map((cell) => this.#indexOf(cell)));
    this.#stops = game.visible("creature").filter((one) => this.allows(one))
      .sort((a, b) => distance(a) - distance(b)).map(({ x, y }) => ({ x, y }));
    this.#at = this.#stops[0] ?? { x: player.x, y: player.y };
  }

  /** The cell under it. */
  get at(): Point {
    return this.#at;
  }

  /** Whether a cell may be chosen. */
  allows(cell: Point): boolean {
    return this.#allowed?.has(this.#indexOf(cell)) ?? true;
  }

  /** A cell outside the level leaves it where it is. */
  moveTo({ x, y }: Point): void {
    if (this.game.level.contains(x, y)) this.#at = { x, y };
  }

  /** Takes the keys that move the player, and Tab. */
  press(key: string): void {
    const { x, y } = this.#at, direction = directionKeys(this.game).get(key);
    if (direction) {
      const step = stepNamed(direction);
      this.moveTo({ x: x + step.x, y: y + step.y });
    } else if (key === "tab" && this.#stops.length > 0) {
      const current = this.#stops.findIndex((stop) => stop.x === x && stop.y === y);
      this.#at = this.#stops[(current + 1) % this.#stops.length];
    }
  }

  /** Marks the range, the area and itself on a view whose top left cell is `corner`. */
  draw(view: Screen, corner: Point): void {
    const at = this.#at, allowed = this.allows(at);
    for (let y = 0; y < view.height; y++) {
      for (let x = 0; x < view.width; x++) {
        const cell = { x: corner.x + x, y: corner.y + y }, { bg } = view.get(x, y);
        const distance = Math.hypot(cell.x - at.x, cell.y - at.y);
        if (distance === 0) view.set(x, y, { fg: 0, bg: allowed ? ALLOWED : REFUSED });
        else if (allowed && distance <= this.radius) {
          view.set(x, y, { bg: blend(bg, IN_AREA, 0.7) });
        } else if (this.#allowed && this.allows(cell)) {
          view.set(x, y, { bg: blend(bg, IN_RANGE, 0.8) });
        }
      }
    }
  }

  #indexOf({ x, y }: Point): number {
    return y * this.game.level.width + x;
  }
}
