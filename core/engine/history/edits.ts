import { checkWhole } from "../../../base/checks.ts";
import { InputError } from "../../../base/errors.ts";
import { quoted } from "../../../base/text.ts";
import type { Overrides } from "../blueprint.ts";
import type { Level } from "../level.ts";
import { decodeData, type Json } from "../plain_data.ts";
import {
  entityById,
  type EntityData,
  restoreEntities,
  restoreState,
} from "../saves/entity_data.ts";
import type { World } from "../world.ts";

/** One change that a script made, as JSON. */
export type Edit =
  | [kind: "ids", next: number]
  | [kind: "chance", state: number[]]
  | [kind: "entities", entities: EntityData[]]
  | [kind: "state", id: number, component: string, state: Json]
  | [kind: "place", id: number, depth: number, x: number, y: number]
  | [kind: "remove", id: number]
  | [kind: "tile", depth: number, x: number, y: number, name: string]
  | [kind: "build" | "forget" | "reveal", depth: number]
  | [kind: "define", name: string, template: Json]
  | [kind: "say", text: string, colour?: string]
  | [kind: "end", text: string];

/** @internal What a script changed at one moment. */
export interface EditBatch {
  /** How many actions had been finished. */
  readonly after: number;
  /** 0 between actions; otherwise the number of the next action's event that a listener heard. */
  readonly event: number;
  readonly edits: Edit[];
}

/** Makes the script's changes again. The journal hears of them, so the replay has the same past. */
export function applyEdits(world: World, { edits }: EditBatch): void {
  for (const edit of edits) applyEdit(world, edit);
}

function applyEdit(world: World, edit: Edit): void {
  switch (edit[0]) {
    case "ids":
      checkWhole("an id", edit[1], 1, 2 ** 30);
      world.nextId = edit[1];
      return;
    case "chance":
      world.rng.state = edit[1];
      return;
    case "entities":
      return restoreEntities(world, edit[1]);
    case "state":
      return restoreState(entityById(world, edit[1]), edit[2], edit[3]);
    case "place":
      return levelOf(world, edit[2]).place(entityById(world, edit[1]), edit[3], edit[4]);
    case "remove": {
      const entity = entityById(world, edit[1]);
      return entity.level?.remove(entity);
    }
    case "tile":
      return levelOf(world, edit[1]).setTile(edit[2], edit[3], edit[4]);
    case "build":
      return void world.levelAt(edit[1]);
    case "forget":
      return world.forget(levelOf(world, edit[1]));
    case "reveal":
      return levelOf(world, edit[1]).reveal();
    case "define":
      return world.templates.define(edit[1], decodeData(edit[2]) as Overrides);
    case "say":
      return world.addMessage({ text: String(edit[1]), colour: edit[2] });
    case "end":
      return world.end(String(edit[1]));
    default:
      throw new InputError(`Cannot apply the edit ${quoted(edit[0])}: there is no such kind`);
  }
}

function levelOf(world: World, depth: number): Level {
  const level = world.levels.get(depth);
  if (!level) throw new InputError(`Cannot find level ${quoted(depth)}`);
  return level;
}
