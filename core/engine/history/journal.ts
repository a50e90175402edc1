import { InputError } from "../../../base/errors.ts";
import { mix } from "../../generators/rng.ts";
import type { Entity } from "../entity.ts";
import { Hasher } from "../hasher.ts";
import type { Level } from "../level.ts";
import { encodeData } from "../plain_data.ts";
import { type EntityData, entityData } from "../saves/entity_data.ts";
import type { Slot } from "../slot.ts";
import { hashEntity } from "../state_hash.ts";
import type { World } from "../world.ts";
import type { Edit } from "./edits.ts";

/** The parts of an action's check. Each covers what the rules changed there, and to what. */
export const PARTS = ["player", "creatures", "items", "map", "chance"] as const;
const [PLAYER, CREATURES, ITEMS, MAP, CHANCE] = PARTS.keys();

const hasher = new Hasher();

/**
 * Hears of every change to a game. What the rules change goes into the action's check; what a
 * script changes becomes edits that a replay applies in its place. Both cost by the size of the
 * change, not of the world.
 */
export class Journal {
  /** False while the rules are at work: as the game starts, and during an action. */
  byScript = false;
  readonly #world: World;
  readonly #sums = new Int32Array(PARTS.length);
  readonly #changedSlots: Slot[] = [];
  readonly #changedEntities: Entity[] = [];
  /** Entities and slots that the script has changed; they are written down as they end up. */
  #edited: Set<Entity | Slot> | undefined;
  /** The script's other edits, in order. */
  #pending: Edit[] | undefined;
  #written: Edit[] | undefined;
  /** The counters as the script found them. */
  #chance: number[] = [];
  #nextId = 0;
  /** Set while a level is built, or a snapshot restored: neither needs describing. */
  #quiet = false;

  constructor(world: World) {
    this.#world = world;
  }

  handToScript(): void {
    this.byScript = true;
    this.#chance = this.#world.rng.state;
    this.#nextId = this.#world.nextId;
  }

  handToRules(): void {
    this.byScript = false;
  }

  stateChanges(slot: Slot): void {
    if (this.byScript) {
      this.#world.admit(slot.owner);
      if (!this.#quiet) (this.#edited ??= new Set()).add(slot);
    } else if (!slot.noted) {
      slot.noted = true;
      this.#changedSlots.push(slot);
    }
  }

  /** It is new, or its name, life or list of components changes. */
  entityChanges(entity: Entity): void {
    if (!this.byScript) return void this.#changedEntities.push(entity);
    this.#world.admit(entity);
    if (!this.#quiet) (this.#edited ??= new Set()).add(entity);
  }

  places(entity: Entity, level: Level, x: number, y: number): void {
    if (entity.level !== level) {
      this.#world.admit(entity);
      if (entity.level && !level.journal) {
        throw new InputError(
          `Cannot move ${entity.describe("the")} to a level that is not yet part of the game`,
        );
      }
    }
    if (!this.byScript) {
      return this.#add(this.#partOf(entity), mix(entity.id + (level.depth << 24)) + (y << 12) + x);
    }
    if (!level.journal) return;
    if (!entity.level) this.entityChanges(entity);
    this.edit(["place", entity.id, level.depth, x, y]);
  }

  removes(entity: Entity): void {
    if (this.byScript) this.edit(["remove", entity.id]);
    else this.#add(this.#partOf(entity), ~entity.id);
  }

  tileChanged({ depth }: Level, x: number, y: number, name: string): void {
    if (this.byScript) this.edit(["tile", depth, x, y, name]);
    else this.#add(MAP, hasher.reset().int(depth).int(x).int(y).text(name).word());
  }

  levelAdded({ depth, width, tiles }: Level): void {
    if (!this.byScript) this.#add(MAP, hasher.reset().int(depth).int(width).bytes(tiles).word());
  }

  ended(reason: string): void {
    if (this.byScript) this.edit(["end", reason]);
    else this.#add(PLAYER, hasher.reset().text(reason).word());
  }

  /** Notes an edit, if it is the script's. */
  edit(edit: Edit): void {
    if (this.byScript && !this.#quiet) (this.#pending ??= []).push(edit);
  }

  /** A level that a script asks for is one edit, because a replay can build it again. */
  builds(depth: number, build: () => void): void {
    if (!this.byScript || this.#quiet) return build();
    this.#writeDown();
    this.quietly(build);
    if (this.#world.levels.has(depth)) (this.#written ??= []).push(["build", depth]);
  }

  quietly(work: () => void): void {
    this.#quiet = true;
    try {
      work();
    } finally {
      this.#quiet = false;
    }
    this.handToScript();
  }

  /** The script's edits since the last call. */
  takeEdits(): Edit[] | undefined {
    this.#writeDown();
    const edits = this.#written;
    this.#written = undefined;
    return edits;
  }

  /** Writes this action's check into `words`, sixteen bits a part, and starts the next. */
  takeCheck(words: Uint16Array, at: number): void {
    for (let slot; (slot = this.#changedSlots.pop());) {
      slot.noted = false;
      this.#add(this.#partOf(slot.owner), slot.hashInto(hasher.reset().int(slot.owner.id)).word());
    }
    for (let entity; (entity = this.#changedEntities.pop());) {
      this.#add(this.#partOf(entity), hashEntity(hasher.reset(), entity).word());
    }
    const [a, b, c, drawn] = this.#world.rng.state;
    this.#add(CHANCE, a + b + c + drawn);
    for (let part = 0; part < PARTS.length; part++) {
      words[at + part] = this.#sums[part];
      this.#sums[part] = 0;
    }
  }

  /** A sum, so that the order of changes within an action does not matter. */
  #add(part: number, word: number): void {
    this.#sums[part] += mix(word);
  }

  #partOf(entity: Entity): number {
    return entity.id === 1 ? PLAYER : entity.kind === "creature" ? CREATURES : ITEMS;
  }

  #writeDown(): void {
    const { rng, nextId } = this.#world, chance = rng.state, before = this.#chance;
    const drew = chance[3] !== before[3] || chance[0] !== before[0] || chance[1] !== before[1] ||
      chance[2] !== before[2];
    if (!this.#edited && !this.#pending && !drew && nextId === this.#nextId) return;
    const edits = this.#written ??= [];
    if (nextId !== this.#nextId) edits.push(["ids", nextId]);
    if (drew) edits.push(["chance", chance]);
    for (const edit of this.#describeEdited().concat(this.#pending ?? [])) edits.push(edit);
    this.#edited = this.#pending = undefined;
    this.handToScript();
  }

  /** An entity that is on no level is given whole: a replay may not know it. */
  #describeEdited(): Edit[] {
    const whole = new Set<Entity>(), states: Edit[] = [];
    const mention = (entity: Entity) => void (entity.level || whole.add(entity));
    for (const edited of this.#edited ?? []) {
      if (!("owner" in edited)) whole.add(edited);
      else if (!edited.owner.level) whole.add(edited.owner);
      else if (edited.owner.slots.includes(edited)) {
        const { owner, component, state } = edited;
        states.push(["state", owner.id, component.name, encodeData(state, mention)]);
      }
    }
    const entities: EntityData[] = [];
    for (const entity of whole) {
      this.#world.entities.set(entity.id, entity);
      entities.push(entityData(entity, mention));
    }
    return entities.length > 0 ? [["entities", entities], ...states] : states;
  }
}
