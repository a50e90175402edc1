// Small games and random play, for the engine's tests.
import { createGame, Rng } from "../../core/mod.ts";

export const DIRECTIONS = ["north", "east", "south", "west"];

/** A walled cave corridor one cell high: in "@%" the player is at (1, 1), an apple at (2, 1). */
export function corridor(row, options = {}) {
  const wall = "#".repeat([...row].length + 2);
  return createGame({ map: [wall, `#${row}#`, wall].join("\n"), ...options });
}

export function caveWith(player, options = {}) {
  return corridor("@..", { player, ...options });
}

/** Crowded, so that random play fights, eats and takes stairs. */
export function smallCave(seed, options = {}) {
  return createGame({
    seed,
    settings: { width: 16, height: 12, monsters: 5, items: 8, fill: 0.65, levels: 3 },
    player: { maxHp: 5000, depletion: 0.25, experience: {} },
    ...options,
  });
}

/** Half by the rules' bot and half blindly, with chance of its own. */
export function playRandomly(game, actions, seed) {
  const rng = new Rng(seed, 99), types = Object.keys(game.rules.actions);
  for (let done = 0; done < actions && !game.over; done++) {
    const item = rng.pick(["apple", "melon", "corpse", "rock"]), type = rng.pick(types);
    const blind = type === "move" ? { type, direction: rng.pick(DIRECTIONS) } : { type, item };
    game.act(rng.chance(0.5) ? game.rules.bot(game) : blind);
  }
  return game;
}

/** Every payload of an event from now on. */
export function heard(game, name) {
  const events = [];
  game.on(name, (event) => events.push(event));
  return events;
}

/** A recording as it comes back from a file. */
export function throughJson(game) {
  return JSON.parse(JSON.stringify(game.recording()));
}

const ODD_VALUES = [null, -1, 0.5, 1e15, "", "x", "__proto__", true, [], {}, [[]], { $: 99 }];

/** JSON text cut short, with a character changed, or with one value replaced or removed. */
export function* mutations(text, count, rng) {
  for (let made = 0; made < count; made++) {
    const at = rng.int(0, text.length - 1), places = [];
    const json = JSON.parse(text, function (key, value) {
      if (key !== "") places.push([this, key]);
      return value;
    });
    const [holder, key] = rng.pick(places);
    holder[key] = rng.pick([undefined, ...ODD_VALUES]);
    const changed = text.slice(0, at) + rng.pick([..."09a-["]) + text.slice(at + 1);
    yield [text.slice(0, at), changed][made % 8] ?? JSON.stringify(json);
  }
}
