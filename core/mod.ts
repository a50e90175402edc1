// The game half's public names.
export * from "./api.ts";
export { type GameJsonOptions, parseGameJson } from "./rules/definition/game_json.ts";
export type { Mismatch } from "./engine/history/replay.ts";
export { caveBot } from "./rules/cave/bot.ts";
export { cave } from "./rules/cave/mod.ts";
export { botFor, createGame, extendRules, type GameOptions } from "./rules/create_game.ts";
export { dungeon } from "./rules/dungeon/mod.ts";
export { scavenger } from "./rules/scavenger/mod.ts";
export { parseRecording, type Recording } from "./engine/saves/recording.ts";
export type { GameSetup } from "./engine/setup.ts";
export {
  loadGame,
  playRecording,
  type ReopenOptions,
  type Verdict,
  verifyRecording,
} from "./rules/reopen.ts";
export { type PlayOptions, PlaySession, type SaveFile } from "./play/play_session.ts";
export type { Control } from "./play/key_table.ts";

// The bug finder.
export type { Bug } from "./bugs/bug.ts";
export { type Breach, playChecked, type Step } from "./bugs/checked_game.ts";
export { type BugSearch, findBug, type FindBugOptions } from "./bugs/find_bug.ts";
export type { Invariant, Invariants } from "./bugs/invariants.ts";
export { type ShrinkOptions, shrinkRecording } from "./bugs/shrink_recording.ts";

// The cell console, its widgets, and maps.
export type { EditorMap, MapContents, MapKind, MapObject } from "./maps/editors/editor_map.ts";
export type { MapSource } from "./maps/map_source.ts";
export { type Layer, Picture, type PictureCell, type PictureCellChange } from "./maps/picture.ts";
export { type ColourDepth, toAnsi } from "./console/ansi.ts";
export type { Colour } from "./console/colour.ts";
export { escapeMarkup, markup } from "./console/markup.ts";
export type { Across, Area, Down, Region } from "./console/position.ts";
export type { PrintOptions } from "./console/print.ts";
export { type Cell, type CellChange, Screen, type Transformer } from "./console/screen.ts";
export { transformers } from "./console/transformers.ts";
export { Button, type ButtonOptions } from "./ui/button.ts";
export { Checklist, type ChecklistOptions } from "./ui/checklist.ts";
export { Form } from "./ui/form.ts";
export type { Input, KeyInput, MouseInput, ResizeInput } from "./ui/input.ts";
export type { ItemList, ListItem, ListOptions } from "./ui/item_list.ts";
export { Loop, type LoopClock, type LoopOptions } from "./ui/loop.ts";
export { Menu, type MenuOptions } from "./ui/menu.ts";
export { Panel, type PanelOptions } from "./ui/panel.ts";
export { TextBox, type TextBoxOptions } from "./ui/text_box.ts";
export type { Theme } from "./ui/theme.ts";
export { Widget, type WidgetOptions } from "./ui/widget.ts";
export { type WindowOptions, WindowPanel } from "./ui/window_panel.ts";
