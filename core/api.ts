// What rules are written with. The built-in rule sets import nothing else, as a user's cannot.
export { attack, battle, rollDamage } from "./components/battle.ts";
export type { Bonuses } from "./components/bonuses.ts";
export { corpseDropper } from "./components/corpse_dropper.ts";
export { display } from "./components/display.ts";
export { effect } from "./components/effect.ts";
export {
  equip,
  equipment,
  type Equippable,
  equippable,
  unequip,
  wornBy,
} from "./components/equipment.ts";
export { experience, gainExperience } from "./components/experience.ts";
export {
  changeFullness,
  edible,
  foodConsumer,
  type Hunger,
  type Stomach,
} from "./components/food.ts";
export { type Goal, goal } from "./components/goal.ts";
export { type Habitat, habitat, randomTemplateAt } from "./components/habitat.ts";
export { heal, health, hurt, kill } from "./components/health.ts";
export { actionForKey, input } from "./components/input.ts";
export { bump, canBeCleared, interaction } from "./components/interaction.ts";
export { findItem, give, inventory, takeOut } from "./components/inventory.ts";
export { type Glow, light } from "./components/light.ts";
export { messages, tell } from "./components/messages.ts";
export { isFleeing, type Pursuer, pursuer } from "./components/pursuer.ts";
export { changeFood, rations } from "./components/rations.ts";
export { sight } from "./components/sight.ts";
export {
  applyStatus,
  type Inflicts,
  inflicts,
  isConfused,
  removeStatus,
  statuses,
  type TimedStatus,
} from "./components/statuses.ts";
export { type Tones, tones } from "./components/tones.ts";
export { lessonsFor, type Training, training } from "./components/training.ts";
export { creaturesAround, nearestFoe, type Usable, usable } from "./components/usable.ts";
export {
  isBeside,
  movesOf,
  stepsOf,
  stepToward,
  walkingCosts,
  walkOnto,
  type WalkOptions,
} from "./components/walking.ts";
export { standardControls } from "./game/actions/controls.ts";
export { itemUsed } from "./game/actions/gear.ts";
export { standardActions } from "./game/actions/mod.ts";
export type { ViewOptions } from "./game/draw_game.ts";
export { creature, item, type Overrides, type Template } from "./engine/blueprint.ts";
export { type Component, defineComponent } from "./engine/component.ts";
export type {
  Choice,
  ChoiceQuestion,
  CommandBinding,
  DirectionQuestion,
  ItemQuestion,
  KeyBinding,
  Question,
  QuestionOptions,
  Questions,
  ScreenRules,
  TargetQuestion,
} from "./engine/controls.ts";
export type { EngineGame } from "./engine/engine_game.ts";
export type { Entity, Kind } from "./engine/entity.ts";
export { defineEvent, type EventType, type GameEvents, type Message } from "./engine/events.ts";
export { defineRules, type RuleChanges } from "./game/extend_rules.ts";
export type { Game } from "./game/game.ts";
export type { Player } from "./game/player.ts";
export type { Filter } from "./game/queries.ts";
export { Level } from "./engine/level.ts";
export type { Tile } from "./engine/tile.ts";
export { levelFromMap } from "./engine/map_level.ts";
export { Prefab, type PrefabOptions } from "./engine/prefab.ts";
export { Rng } from "./generators/rng.ts";
export type { Action, Bot, BuiltLevel, Legend, Rules, Settings, Status } from "./engine/rules.ts";
export type { Templates } from "./engine/templates.ts";
export { InputError } from "../base/errors.ts";
export { type CaveOptions, generateCave } from "./generators/cave.ts";
export { generateMaze, type MazeOptions } from "./generators/maze.ts";
export { generateRooms, type Room, type RoomGrid, type RoomOptions } from "./generators/rooms.ts";
export { type Cone, coneOfView } from "./grid/cone.ts";
export { DijkstraMap } from "./grid/dijkstra_map.ts";
export { type Compass, type Direction, directionTo, stepOf, STEPS } from "./grid/directions.ts";
export { findPath, type Path } from "./grid/find_path.ts";
export { fieldOfView } from "./grid/fov.ts";
export { type Grid, gridFrom, isWithin, type Point, pointOf } from "./grid/grid.ts";
export { type Light, LightMap } from "./grid/light_map.ts";
export type { PathOptions } from "./grid/moves.ts";
export { stepToNearest } from "./grid/nearest.ts";
export type { ScreenCommand } from "./ui/screen_commands.ts";
