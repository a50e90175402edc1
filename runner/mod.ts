// The public names for writing scenarios.
export type { Bench, BoardOptions } from "./script_bench.ts";
export { expect, type Matchers } from "./expect.ts";
export { loadRules, openGame, openRecording, saveGame, saveRecording } from "./files/game_files.ts";
export type { Better, Limits, Measurement } from "./measurement.ts";
export { scenario, type ScenarioBody, type ScenarioOptions } from "./scenario.ts";
export type { SnapshotOptions, SnapshotSubject } from "./snapshots/render.ts";
export { adalight, type AdalightOptions } from "./adalight.ts";
export { bind } from "./bindings.ts";
export { loadMap, type LoadMapOptions, loadPicture } from "./files/load_map.ts";
export { saveMap } from "./files/save_map.ts";
