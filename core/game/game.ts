import { checkWhole } from "../../base/checks.ts";
import { actionForKey } from "../components/input.ts";
import { checkWays } from "../components/walking.ts";
import type { Screen } from "../console/screen.ts";
import type { Overrides } from "../engine/blueprint.ts";
import type { Entity } from "../engine/entity.ts";
import { isEntity } from "../engine/plain_data.ts";
import type { Bot, Rules } from "../engine/rules.ts";
import type { KeptSetup } from "../engine/setup.ts";
import type { Compass } from "../grid/directions.ts";
import { checkPoint, type Point } from "../grid/grid.ts";
import { drawGame, type ViewOptions } from "./draw_game.ts";
import { Player } from "./player.ts";
import { entitiesOf, type Filter, nearestOf } from "./queries.ts";
import { explore, spawn, travelTo, until } from "./scripting.ts";

import { EngineGame } from "../engine/engine_game.ts";
import { rulebookOf } from "./extend_rules.ts";

// Inside the declaration, `Game` and `Player` would mean that module's own.
type Classes = { game: Game; player: Player };

declare module "../engine/faces.ts" {
  interface Faces {
    game: Classes["game"];
    player: Classes["player"];
  }
}

const nameOf = (item?: string | Entity) => isEntity(item) ? item.name : item;

/** One running game. Its set-up, the player's actions and a script's edits decide all in it. */
export class Game extends EngineGame {
  /** Use `createGame`, or `bench.game` in a scenario. */
  constructor(rules: Rules, setup: KeptSetup) {
    super(rules, setup, rulebookOf(rules), Player);
    // Rules of one's own may mean something else by a setting of this name.
    if (rules.settings?.cutCorners !== undefined) checkWays(this.settings.ways);
  }

  /** Steps, attacks or opens a door. Diagonal directions need the setting `ways: 8`. */
  move(direction: Compass): boolean {
    return this.act({ type: "move", direction });
  }

  /** Lets turns pass. It stops early if the game ends. */
  wait(turns = 1): void {
    checkWhole("a number of turns", turns, 0);
    for (let left = turns; left > 0 && !this.over; left--) this.act({ type: "wait" });
  }

  /** Takes the named item, or else the top one, from the player's cell. */
  pickUp(item?: string | Entity): boolean {
    return this.act({ type: "pickUp", item: nameOf(item) });
  }

  /** Puts an item from the pack on the player's cell. */
  drop(item: string | Entity): boolean {
    return this.act({ type: "drop", item: nameOf(item) });
  }

  /** Takes one bite of an item in the pack. */
  eat(item: string | Entity): boolean {
    return this.act({ type: "eat", item: nameOf(item) });
  }

  /** Uses a potion, scroll or tool. `target` is a cell or a creature, for an item that is aimed. */
  use(item: string | Entity, target?: Point): boolean {
    if (target) checkPoint(target);
    const aim = target && { target: { x: target.x, y: target.y } };
    return this.act({ type: "use", item: nameOf(item), ...aim });
  }

  /** Puts on gear from the pack, or takes it off if it is on. */
  equip(item: string | Entity): boolean {
    return this.act({ type: "equip", item: nameOf(item) });
  }

  /** Takes the stairs up on which the player stands. */
  ascend(): boolean {
    return this.act({ type: "ascend" });
  }

  /** Takes the stairs down on which the player stands. */
  descend(): boolean {
    return this.act({ type: "descend" });
  }

  /** Does what the player's input component binds to a key, such as "h" or "ArrowLeft". */
  press(key: string): boolean {
    const action = actionForKey(this, key);
    return action !== undefined && this.act(action);
  }

  /** Walks to a cell, an entity, or the nearest thing or tile by that name. True on arrival. */
  travelTo(target: Point | string, maxTurns = 10_000): boolean {
    return travelTo(this, target, maxTurns);
  }

  /** Walks until all that can be reached on this level has been seen. True if it has. */
  explore(maxTurns = 10_000): boolean {
    return explore(this, maxTurns);
  }

  /** Waits, or lets `bot` play, until the condition holds. True if it does. */
  until(condition: (game: Game) => unknown, maxTurns = 10_000, bot?: Bot): boolean {
    return until(this, condition, maxTurns, bot);
  }

  /** Creates an entity on a cell of this level, or else on a random empty one. */
  spawn(template: string, at?: Point, overrides?: Overrides): Entity {
    return spawn(this, template, at, overrides);
  }

  /** What stands and lies on this level, by template, kind, component, group or a test. */
  entities(filter?: Filter): Entity[] {
    return entitiesOf(this, filter);
  }

  /** Those of `entities` that the player sees, without the player. */
  visible(filter?: Filter): Entity[] {
    return this.entities(filter).filter((one) => one !== this.player && this.sees(one.x, one.y));
  }

  /** The one of `entities` that is the shortest walk from the player. */
  nearest(filter?: Filter): Entity | undefined {
    return nearestOf(this, filter);
  }

  /** Draws what the player sees and remembers. */
  screen(options?: ViewOptions): Screen {
    return drawGame(this, options);
  }

  /** @internal */
  protected override fresh(setup: KeptSetup): Game {
    return new Game(this.rules, setup);
  }
}
