import { numberFrom } from "../../base/checks.ts";
import { InputError } from "../../base/errors.ts";
import { checkEntity, checkGame } from "../engine/arguments.ts";
import { atLeast, type Component, defineComponent } from "../engine/component.ts";
import type { Entity } from "../engine/entity.ts";
import type { Game } from "../engine/faces.ts";
import { battle } from "./battle.ts";
import { health } from "./health.ts";
import { announce } from "./tones.ts";

const HIGHEST_LEVEL = 10_000;

/** Gains points for each kill: the victim's `worth`, or else its maximum hit points. */
export const experience: Component<
  {
    level: number;
    points: number;
    worth: number | null;
    hpPerLevel: number;
    attackPerLevel: number;
  }
> = defineComponent({
  name: "experience",
  defaults: {
    level: 1,
    points: 0,
    worth: null as number | null,
    hpPerLevel: 5,
    attackPerLevel: 1,
  },
  check: ({ level, points, worth }) =>
    worth !== null && typeof worth !== "number"
      ? "worth must be a number"
      : atLeast(1, { level }) ?? atLeast(0, { points }),
  killed(owner, _state, game, victim): void {
    gainExperience(game, owner, victim.find(experience)?.worth ?? victim.find(health)?.maxHp ?? 0);
  },
});

/** The level curve of rules that name no other: 10, 40, 90 and so on. */
function squareCurve(level: number): number {
  return 10 * (level - 1) * (level - 1);
}

/** Adds points, and raises the entity by as many levels as they reach. */
export function gainExperience(game: Game, entity: Entity, points: number): void {
  checkGame(game);
  checkEntity(entity);
  const state = entity.get(experience), curve = game.rules.pointsForLevel ?? squareCurve;
  state.points += numberFrom("experience points", points);
  while (state.points >= curve(state.level + 1)) {
    if (state.level >= HIGHEST_LEVEL) {
      throw new InputError(`Cannot rise past level ${HIGHEST_LEVEL}: the level curve must grow`);
    }
    const level = ++state.level, body = entity.find(health), fighter = entity.find(battle);
    if (body) {
      body.maxHp += state.hpPerLevel;
      body.hp += state.hpPerLevel;
    }
    if (fighter) fighter.attack += state.attackPerLevel;
    if (entity === game.player) announce(game, `You reach experience level ${level}.`, "notable");
    game.emit("levelUp", { entity, level });
  }
}
