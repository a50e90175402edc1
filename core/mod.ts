// The game engine's public names.
export { InputError } from "./errors.ts";
export { type Component, defineComponent } from "./engine/component.ts";
export type { Entity } from "./engine/entity.ts";
export type { GameEvents } from "./engine/events.ts";
export type { Game } from "./engine/game.ts";
export type { Action, Legend, Rules } from "./engine/rules.ts";
export { creature, item, type Template } from "./engine/templates.ts";
export type { Direction } from "./grid/directions.ts";
export { stepToNearest } from "./grid/nearest.ts";
export { caveBot } from "./rules/cave/bot.ts";
export { cave } from "./rules/cave/mod.ts";
export { createGame, type GameOptions } from "./rules/create_game.ts";
