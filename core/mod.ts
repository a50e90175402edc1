// The game engine's public names.
export * from "./api.ts";
export { parseGameJson } from "./definition/game_json.ts";
export type { Mismatch } from "./history/replay.ts";
export { caveBot } from "./rules/cave/bot.ts";
export { cave } from "./rules/cave/mod.ts";
export { botFor, createGame, extendRules, type GameOptions } from "./rules/create_game.ts";
export { scavenger } from "./rules/scavenger/mod.ts";
export { parseRecording, type Recording } from "./saves/recording.ts";
export {
  loadGame,
  playRecording,
  type ReopenOptions,
  type Verdict,
  verifyRecording,
} from "./saves/reopen.ts";
