import {
  battle,
  changeFood,
  defineComponent,
  type Entity,
  type Game,
  health,
  type Point,
} from "../../api.ts";

/** Steps toward the player, along the longer distance if it can, and takes food when beside them. */
export const chaser = defineComponent({
  name: "chaser",
  groups: ["actor", "enemy"],
  defaults: {},
  act(owner, _state, game) {
    const { level, player } = game;
    if (isNextTo(owner, player)) return rob(game, owner);
    // Enemies cannot be fought, so one on the exit could shut the player in.
    const next = chaseSteps(owner, player)
      .find(({ x, y }) => level.isFree(x, y) && level.tileAt(x, y)!.name !== "exit");
    if (next) game.step(owner, next.x, next.y);
  },
});

export function isNextTo(one: Point, other: Point): boolean {
  return Math.abs(one.x - other.x) + Math.abs(one.y - other.y) === 1;
}

/** The cells that a chaser tries, the better one first. */
export function chaseSteps(from: Point, prey: Point): Point[] {
  const dx = prey.x - from.x, dy = prey.y - from.y;
  const across = { x: from.x + Math.sign(dx), y: from.y };
  const down = { x: from.x, y: from.y + Math.sign(dy) };
  return Math.abs(dx) >= Math.abs(dy) ? [across, down] : [down, across];
}

function rob(game: Game, attacker: Entity): void {
  const target = game.player;
  const damage = game.rules.damage?.(attacker, target, game) ?? attacker.get(battle).attack;
  game.say(`${attacker.describe("the", true)} takes ${damage} food.`);
  game.emit("attack", { attacker, target, damage });
  if (damage === 0) return;
  game.emit("hurt", { entity: target, damage, cause: attacker.name });
  changeFood(game, target, -damage, attacker.name, attacker);
}

/** Loses `chop` hit points to each bump, and is gone at 0. */
export const breakable = defineComponent({
  name: "breakable",
  defaults: { chop: 1 },
  bumped(owner, { chop }, game, by) {
    const body = owner.get(health);
    body.hp = Math.max(0, body.hp - chop);
    game.say(body.hp > 0 ? "You chop at the wall." : "You break through the wall.");
    game.emit("attack", { attacker: by, target: owner, damage: chop });
    if (body.hp === 0) owner.level?.remove(owner);
    return true;
  },
});
