import {
  attack,
  defineComponent,
  type Game,
  isBeside,
  STEPS,
  stepsOf,
  walkOnto,
} from "../../api.ts";

/** Steps in a random direction, and attacks the player if that is where the step leads. */
export const wanderer = defineComponent({
  name: "wanderer",
  groups: ["actor"],
  defaults: {},
  act(owner, _state, game) {
    const { level, player } = game, step = game.rng.pick(stepsOf(game));
    const x = owner.x + step[0], y = owner.y + step[1];
    if (step[0] !== 0 && step[1] !== 0 && !isBeside(game, owner, { x, y })) return;
    if (level.isFree(x, y)) walkOnto(game, owner, x, y);
    else if (x === player.x && y === player.y) attack(game, owner, player);
  },
});

/** Now and then grows another of its kind on a free neighbouring cell. */
export const spreader = defineComponent({
  name: "spreader",
  groups: ["actor"],
  defaults: { chance: 0.02, spreadsLeft: 5 },
  check: ({ chance }) =>
    chance >= 0 && chance <= 1 ? undefined : `chance must be from 0 to 1, not ${chance}`,
  actChance: ({ chance }) => chance,
  act({ x, y, template }, state, game) {
    if (state.spreadsLeft <= 0 || isOvergrown(game)) return;
    const step = game.rng.take(STEPS.filter(([dx, dy]) => game.level.isFree(x + dx, y + dy)));
    if (!step) return;
    state.spreadsLeft--;
    game.level.place(game.create(template), x + step[0], y + step[1]);
  },
});

function isOvergrown({ level, settings }: Game): boolean {
  const limit = settings.fungusLimit as number | undefined ?? Infinity;
  if (level.creatures.size < limit) return false;
  return [...level.creatures].filter((creature) => creature.has(spreader)).length >= limit;
}
