import { battle, changeFood, defineComponent, type Entity, type Game, health } from "../../api.ts";

/** Steps toward the player, along the longer distance if it can, and takes food when beside them. */
export const chaser = defineComponent({
  name: "chaser",
  groups: ["actor", "enemy"],
  defaults: {},
  act(owner, _state, game) {
    const { level, player } = game, dx = player.x - owner.x, dy = player.y - owner.y;
    if (Math.abs(dx) + Math.abs(dy) === 1) return rob(game, owner);
    const across = { x: owner.x + Math.sign(dx), y: owner.y };
    const down = { x: owner.x, y: owner.y + Math.sign(dy) };
    // Enemies cannot be fought, so one on the exit could shut the player in.
    const next = (Math.abs(dx) >= Math.abs(dy) ? [across, down] : [down, across])
      .find(({ x, y }) => level.isFree(x, y) && level.tileAt(x, y)!.name !== "exit");
    if (next) game.step(owner, next.x, next.y);
  },
});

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
