import {
  type Action,
  battle,
  canBeCleared,
  creaturesAround,
  directionTo,
  effect,
  type Entity,
  equippable,
  type Game,
  goal,
  health,
  inventory,
  isBeside,
  isConfused,
  isFleeing,
  isWithin,
  lessonsFor,
  movesOf,
  nearestFoe,
  statuses,
  stepToward,
  training,
  usable,
  wornBy,
} from "../../api.ts";

/** It drinks below this share of its hit points, or when one blow could kill it. */
const WOUNDED = 0.4;

/**
 * A plain, careful player: it trains, heals, reads a scroll at a strong foe, fights what is beside
 * it, wears its best gear, clears each level and goes down. It keeps no state and draws no chance.
 */
export function dungeonBot(game: Game): Action {
  return train(game) ?? drink(game) ?? cast(game) ?? strike(game) ?? outfit(game) ?? roam(game);
}

function train({ player }: Game): Action | undefined {
  const choices = [...lessonsFor(player).keys()];
  if (choices.length === 0) return undefined;
  return { type: "train", choice: choices[player.get(training).lessons % choices.length] };
}

function packOf({ player }: Game): readonly Entity[] {
  return player.has(inventory) ? player.inventory : [];
}

function hpOf(creature: Entity): number {
  return creature.find(health)?.hp ?? 0;
}

/** The most that one blow can take. */
function hardestBlow(attacker: Entity, target: Entity): number {
  return Math.max(1, (attacker.find(battle)?.attack ?? 0) - (target.find(battle)?.defence ?? 0));
}

function drink(game: Game): Action | undefined {
  const { player } = game, foe = nearestFoe(game, 3), { hp, maxHp } = player;
  if (hp >= maxHp || (hp > WOUNDED * maxHp && !(foe && hp <= hardestBlow(foe, player)))) return;
  const potion = packOf(game).find((item) => {
    const state = item.find(usable);
    return state?.aim === "self" && state.healing > 0;
  });
  return potion && { type: "use", item: potion.name };
}

/** Spends an item on a foe that a plain fight would cost a third of its hit points. */
function cast(game: Game): Action | undefined {
  const { player } = game, foe = nearestFoe(game, Infinity);
  if (!foe || isFleeing(foe)) return undefined;
  const blows = hpOf(foe) / ((1 + hardestBlow(player, foe)) / 2);
  if (blows * (1 + hardestBlow(foe, player)) / 2 < player.hp / 3) return undefined;
  const item = packOf(game).find((item) => helpsAgainst(game, item, foe));
  return item && { type: "use", item: item.name, target: { x: foe.x, y: foe.y } };
}

function helpsAgainst(game: Game, item: Entity, foe: Entity): boolean {
  const { player } = game, state = item.find(usable);
  if (!state || state.healing > 0) return false;
  const { aim, range, radius, damage, status } = state;
  const isNewTo = (creature: Entity) =>
    status !== null && !creature.find(statuses)?.active.some(({ name }) => name === status.name);
  if (aim === "self" && radius === 0) return isNewTo(player) && isWithin(player, foe, 3);
  if (aim === "self") return damage > 0 && creaturesAround(game, player, radius).includes(foe);
  if (!isWithin(player, foe, range) || creaturesAround(game, foe, radius).includes(player)) {
    return false;
  }
  return damage > 0 || (isNewTo(foe) && isWithin(player, foe, 3));
}

function strike(game: Game): Action | undefined {
  const { level, player } = game;
  const [weakest] = [...level.creatures]
    .filter((other) => isBeside(game, player, other) && other.has("enemy") && other.has(health))
    .sort((a, b) => hpOf(a) - hpOf(b));
  return weakest && { type: "move", direction: directionTo(player, weakest, movesOf(game).ways) };
}

function worthOf(item: Entity | undefined): number {
  const gear = item?.find(equippable);
  return gear ? gear.attack + gear.defence + gear.speed / 10 : 0;
}

/** Whether it is gear that beats what the player has on in its slot. */
function isUpgrade({ player }: Game, item: Entity): boolean {
  const slot = item.find(equippable)?.slot;
  return worthOf(item) >
    Math.max(0, worthOf(wornBy(player).find((worn) => worn.get(equippable).slot === slot)));
}

/** One slot stays free for the goal. */
function wants(game: Game, item: Entity): boolean {
  const pack = packOf(game), room = (game.player.find(inventory)?.slots ?? 0) - pack.length;
  if (room <= (item.has(goal) ? 0 : 1)) return false;
  const isNewKey = game.rules.tiles.some(({ key }) => key === item.template) &&
    !pack.some(({ template }) => template === item.template);
  return item.has(goal) || item.has(usable) || isUpgrade(game, item) || isNewKey;
}

function outfit(game: Game): Action | undefined {
  const { level, player } = game, better = packOf(game).find((item) => isUpgrade(game, item));
  if (better) return { type: "equip", item: better.name };
  const found = level.itemsAt(player.x, player.y).find((item) => wants(game, item));
  return found && { type: "pickUp", item: found.name };
}

/** It knows what stands and lies on explored cells, so that losing sight of a thing never turns it. */
function roam(game: Game): Action {
  const { level, player } = game, { width, explored } = level, wanted = new Set<number>();
  if (isConfused(player)) return { type: "wait" };
  for (const item of level.items) {
    const heals = (item.find(effect)?.healing ?? 0) > 0 && player.hp < player.maxHp;
    if (heals || wants(game, item)) wanted.add(item.y * width + item.x);
  }
  for (const other of level.creatures) {
    if (other.has("enemy") && canBeCleared(other) && !isFleeing(other)) {
      wanted.add(other.y * width + other.x);
    }
  }
  const toward = (isGoal: (x: number, y: number) => boolean) =>
    stepToward(game, player, isGoal, { mayPass: canBeCleared });
  const isStairs = (x: number, y: number) => level.tileAt(x, y)!.name === "stairs down";
  const onward = toward((x, y) => !explored[y * width + x] || wanted.has(y * width + x));
  if (!onward && isStairs(player.x, player.y)) {
    // A refusal takes no turn, so trying again at once would never end.
    return { type: game.refused?.type === "descend" ? "wait" : "descend" };
  }
  const direction = onward ?? toward(isStairs);
  return direction ? { type: "move", direction } : { type: "wait" };
}
