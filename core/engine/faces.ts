// The engine hands hooks and listeners the very game and player that scripts hold. Their classes
// lie a floor above and know the built-in components, so the engine learns their types from there.
import type { EngineGame } from "./engine_game.ts";
import type { Entity } from "./entity.ts";

/** `core/game/game.ts` adds `game` and `player` to this. */
// deno-lint-ignore no-empty-interface
export interface Faces {}

/** @internal The class `Game`, under its own name, so that signatures read the same everywhere. */
export type Game = Faces extends { game: infer Face } ? Face : EngineGame;

/** @internal The class `Player`, likewise. */
export type Player = Faces extends { player: infer Face } ? Face : Entity;
